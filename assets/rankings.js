// Rankings side by side. A line joins an object's places in neighbouring columns.
const SVG = "http://www.w3.org/2000/svg";
const ROW = 28;

function add(parent, tag, className, words = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = words;
  return element;
}

function header(board, column) {
  const head = add(board, "header", "");
  const line = add(head, "div", "line");
  add(line, "h2", "", column.title).title = column.tip;
  add(line, "span", "tally", column.tally);
  const detail = add(head, "div", "detail");
  detail.title = column.detail;
  // A long structure may wrap after any comma.
  for (const part of column.detail.split(/(?<=,)/)) detail.append(part, document.createElement("wbr"));
  return head;
}

function list(board, column) {
  if (column.note) return add(board, "p", "note", column.note);
  const ranking = add(board, "div", "");
  const items = add(ranking, "ol", "");
  items.ariaLabel = column.title;
  for (const row of column.rows) {
    const item = add(items, "li", row.mark === "◆" ? "alone" : "");
    item.dataset.id = row.id;
    item.title = row.label;
    item.value = row.place;
    item.style.setProperty("--share", `${100 * row.length}%`);
    for (const part of ["place", "label", "mark", "value"]) add(item, "span", part, row[part]);
  }
  if (column.more) add(ranking, "p", "more", column.more);
  return ranking;
}

function lines(board, left, right) {
  const picture = board.appendChild(document.createElementNS(SVG, "svg"));
  const height = ROW * Math.max(left.rows.length, right.rows.length, 1);
  picture.setAttribute("viewBox", `0 0 30 ${height}`);
  picture.setAttribute("height", height);
  picture.ariaHidden = "true";
  left.rows.forEach((row, from) => {
    const to = right.rows.findIndex((other) => other.id === row.id);
    if (to < 0) return;
    const [start, end] = [from, to].map((place) => ROW * (place + 0.5) - 1);
    const path = picture.appendChild(document.createElementNS(SVG, "path"));
    path.setAttribute("d", `M0 ${start} C15 ${start} 15 ${end} 30 ${end}`);
    path.dataset.id = row.id;
  });
  return picture;
}

export default function ({ parentElement, data }) {
  const board = parentElement.querySelector(".board") ?? add(add(parentElement, "div", "room"), "div", "board");
  board.replaceChildren();
  board.style.setProperty("--row", `${ROW}px`);
  data.columns.forEach((column, index) => {
    if (index) lines(board, data.columns[index - 1], column).style.setProperty("--wide", `2 / ${2 * index}`);
    [header(board, column), list(board, column)].forEach((part, row) => {
      part.style.setProperty("--wide", `${row + 1} / ${2 * index + 1}`);
      part.style.setProperty("--narrow", `${2 * Math.floor(index / 2) + row + 1} / ${(index % 2) + 1}`);
      part.style.setProperty("--colour", column.colour);
    });
  });
  const follow = (id) => {
    for (const part of board.querySelectorAll("[data-id]")) part.classList.toggle("lit", part.dataset.id === id);
  };
  board.onpointerover = (event) => follow(event.target.closest("[data-id]")?.dataset.id);
  board.onpointerleave = () => follow();
}
