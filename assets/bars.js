// A list of labelled bars. Rows are reused, so that bars glide and the keyboard's focus stays.
const PARTS = ["bar", "lead", "label", "mark", "value"];

function newItem(clickable) {
  const item = document.createElement("li");
  const row = item.appendChild(document.createElement(clickable ? "button" : "div"));
  row.className = "row";
  for (const part of PARTS) row.appendChild(document.createElement("span")).className = part;
  return item;
}

export default function ({ parentElement, data, setTriggerValue }) {
  const list = parentElement.querySelector("ol") ?? parentElement.appendChild(document.createElement("ol"));
  list.ariaLabel = data.name;
  list.style.maxHeight = data.height ? `${data.height}px` : "";
  list.style.setProperty("--row", `${data.row}px`);
  while (list.children.length > data.bars.length) list.lastChild.remove();
  data.bars.forEach((bar, index) => {
    const row = (list.children[index] ?? list.appendChild(newItem(data.clickable))).firstChild;
    const [fill, lead, label, mark, value] = row.children;
    fill.style.width = `${100 * bar.length}%`;
    [lead.textContent, label.textContent, mark.textContent] = [bar.lead, bar.label, bar.mark];
    value.textContent = bar.value;
    mark.classList.toggle("down", bar.mark.startsWith("▼"));
    row.title = bar.label;
    if (!data.clickable) return;
    row.ariaPressed = String(bar.key === data.chosen);
    row.onclick = () => setTriggerValue("picked", bar.key);
  });
}
