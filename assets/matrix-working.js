// A cell's arithmetic. A click sends ["cell", index], ["part", index], ["back", index] or ["more"].

function action(send, message, properties, ...children) {
  return make("button", { type: "button", name: message.join(" "), onclick: () => send(message), ...properties }, ...children);
}

function factor(send, { symbol, named, value, cell, of }) {
  const content = [symbol && make("small", {}, named ? symbol : math(symbol)), make("b", {}, value)];
  if (cell === undefined) return make("span", { className: "factor" }, content);
  const place = `${symbol}(${of})`;
  return action(send, ["cell", cell], { className: "factor", title: place, ariaLabel: `${place} = ${value}` }, content);
}

function product(send, { factors }) {
  return make("span", { className: "product" }, factors.flatMap((one, index) => [index ? make("span", {}, "×") : "", factor(send, one)]));
}

function line(sign, label, middle, value, share) {
  const bar = make("span", { className: "share", style: `--share: ${share}` });
  return make("div", { className: "line" }, make("span", { className: "sign" }, sign), label, middle,
    make("span", { className: "value" }, `= ${value}`), bar);
}

function label(send, { label: words, index, linked }, lit) {
  if (!linked) return make("span", { className: "label", title: words }, words);
  const title = `Light only the links of ${words}`;
  return action(send, ["part", index], { className: "label", title, ariaPressed: String(index === lit) }, words);
}

// Single numbers, and a lone product, run on like a sentence. Several products get a line each.
function sum(send, { parts, more, rest, restShare }, { expandable, lit }) {
  const others = more && (expandable ? action(send, ["more"], { className: "more", title: "List more" }, more) : more);
  const most = Math.max(...parts.map(({ factors }) => factors.length));
  if (most <= 1 || (parts.length === 1 && !more)) {
    const items = parts.map((part, at) => make("span", {}, at ? "+" : "", label(send, part, lit), product(send, part)));
    return make("div", { className: "run" }, items, more && make("span", {}, others, ` = ${rest}`), !parts.length && "nothing");
  }
  const lines = parts.map((part, at) => line(at ? "+" : "", label(send, part, lit), product(send, part), part.value, part.share));
  if (more) lines.push(line("+", make("span", {}, others), product(send, { factors: [] }), rest, restShare));
  return make("div", { className: "lines", style: `--span: ${2 * most - 1}` }, lines);
}

function rooted(send, one, data) {
  const inside = sum(send, one, data);
  return one.root ? make("div", { className: "rooted", role: "group", ariaLabel: "The square root of" }, inside) : inside;
}

function trail(send, symbols) {
  const steps = symbols.slice(0, -1).map((symbol, index) =>
    [action(send, ["back", index], { ariaLabel: `Back to ${symbol}` }, math(symbol)), "›"]);
  return steps.length > 0 && make("nav", { ariaLabel: "The way here" }, steps.flat());
}

export default function (component) {
  const { data } = component;
  const send = sender(component);
  redraw(component, (root) => {
    const { top, bottom } = data;
    const quotient = bottom && Number(bottom.total) !== 0 ? ` = ${top.total} ÷ ${bottom.total}` : "";
    // The heading stays in place, so that a screen reader announces each new cell.
    root.result ??= make("h3", { ariaLive: "polite" });
    root.result.replaceChildren(math(data.symbol), `(${data.of})${quotient} = `, make("b", { className: "result" }, data.value));
    if (!root.firstChild) root.append(make("header", {}, make("span"), root.result), make("div"));
    Object.assign(root, { className: "root working", role: "group", ariaLabel: "Arithmetic" });
    root.firstChild.firstChild.replaceWith(trail(send, data.trail) || make("span", { hidden: true }));
    root.lastChild.replaceWith(make("div", {},
      top.parts.length > 0 && rooted(send, top, data),
      bottom && make("div", { className: "divisor" }, make("span", { className: "sign" }, "÷"), rooted(send, bottom, data)),
      make("p", {}, data.note)));
  });
}
