// A matrix as a table with a number in each cell, or a layer as a list. A click sends [row, column].

const nameOf = (element) => element.map(({ name }) => name).join(" and ");

function names(element) {
  const objects = element.map(({ name, glyph, colour }) => {
    const shape = glyph && make("i", { ariaHidden: "true", style: `color: ${colour}` }, glyph);
    return make("span", { className: "object" }, shape, name);
  });
  return make("span", { className: "names", title: nameOf(element) }, objects);
}

// A crowded table hides the 0 before the point.
function digits(text) {
  return text.split(/\b(0)(?=\.)/).map((piece, index) => (index % 2 ? make("span", { className: "nought" }, piece) : piece));
}

function cell(component, row, column, ...before) {
  const { data } = component;
  const [text, note, shade, mark] = [data.texts, data.notes, data.shades, data.marks].map((table) => table?.[row][column]);
  const tag = data.clickable ? "button" : "span";
  const element = make(tag, {}, before, make("b", {}, digits(text)), note && make("small", {}, digits(note)));
  element.className = `cell ${mark ?? ""} ${Number(text) === 0 ? "zero" : ""}`;
  element.style.setProperty("--shade", shade);
  if (!data.clickable) return element;
  const place = [data.rows[row], data.columns[column]].map(nameOf).filter(Boolean).join(", ");
  const picked = data.picked?.[0] === row && data.picked[1] === column;
  return Object.assign(element, {
    type: "button",
    name: `${row} ${column}`,
    title: place,
    ariaLabel: `${place}: ${text} ${note || mark || ""}`.trim(),
    ...(data.switches ? { ariaPressed: String(shade > 0) } : { ariaCurrent: String(picked) }),
    onclick: () => sender(component)([row, column]),
  });
}

function table(data, cells) {
  const header = (scope, side) => (element, index) =>
    make("th", { scope, className: data.picked?.[side] === index ? "picked" : "" }, names(element));
  const head = make("tr", {}, make("td"), data.columns.map(header("col", 1)));
  const body = data.rows.map((element, row) =>
    make("tr", {}, header("row", 0)(element, row), cells[row].map((one) => make("td", {}, one))));
  return make("table", { ariaLabel: data.name }, make("thead", {}, head), make("tbody", {}, body));
}

// Column names lie level while the table fits, and stand upright when it does not.
function fit(root) {
  const grid = root.querySelector("table");
  if (!grid) return;
  const styles = ["roomy", "level", "upright", "upright low", "upright low tight"];
  const wide = () => root.scrollWidth > root.clientWidth;
  const tall = () => root.scrollHeight > root.clientHeight;
  const first = (overflows) => styles.find((style) => Object.assign(grid, { className: style }) && !overflows());
  grid.className = first(() => wide() || tall()) ?? first(wide) ?? styles.at(-1);
}

function fade(root) {
  const hidden = {
    "--right": root.scrollWidth - root.clientWidth - root.scrollLeft,
    "--below": root.scrollHeight - root.clientHeight - root.scrollTop,
  };
  for (const [side, pixels] of Object.entries(hidden)) root.style.setProperty(side, `${Math.min(pixels, 28)}px`);
}

function reveal(root, element) {
  fade(root);
  if (!element) return;
  const [box, frame] = [element.getBoundingClientRect(), root.getBoundingClientRect()];
  const corner = root.querySelector("thead td")?.getBoundingClientRect() ?? { right: frame.left, bottom: frame.top };
  if (box.right > frame.right - 28 || box.left < corner.right) root.scrollLeft += box.left - (corner.right + frame.right) / 2;
  if (box.bottom > frame.bottom - 28 || box.top < corner.bottom) root.scrollTop += box.top - (corner.bottom + frame.bottom) / 2;
}

export default function (component) {
  const { data, parentElement } = component;
  const frame = parentElement.querySelector(".root");
  const current = () => frame.querySelector('[aria-current="true"]');
  redraw(component, (root) => {
    const cells = data.rows.map((element, row) =>
      data.list ? [cell(component, row, 0, names(element))] : data.columns.map((_, column) => cell(component, row, column)));
    const { scrollLeft, scrollTop } = root;
    root.className = `root grid ${data.tall ? "tall" : ""}`;
    root.replaceChildren(data.list ? make("div", { className: "list", role: "group", ariaLabel: data.name }, cells.flat()) : table(data, cells));
    if (data.clickable) rove(data.list ? [cells.flat()] : cells, current());
    else Object.assign(root, { tabIndex: 0, role: "group", ariaLabel: data.name });
    fit(root);
    root.scrollTo(scrollLeft, scrollTop);
    reveal(root, current());
  });
  frame.onscroll = () => fade(frame);
  frame.watcher ??= new ResizeObserver(() => {
    if (frame.fitted === frame.offsetWidth) return;
    frame.fitted = frame.offsetWidth;
    fit(frame);
    reveal(frame, current());
  });
  frame.watcher.observe(frame.parentNode.host ?? frame);
  return () => setTimeout(() => frame.isConnected || frame.watcher.disconnect());
}
