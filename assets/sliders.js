// Sliders that report while they are dragged. They compute nothing: every value shown comes from Python.
const PATIENCE = 400; // Send again after this long with no answer, which abandons slow work.
const SETTLE = 200; // A release counts as final once nothing has moved for this long.
const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
const instances = new WeakMap();

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class Sliders {
  constructor(parent) {
    this.root = parent.appendChild(element("div", { className: "sliders" }));
    this.rows = [];
    // Every message repeats the moves that Python has not confirmed, so a dropped rerun loses none.
    this.moves = new Map();
    this.serial = Date.now();
    this.awaited = 0;
  }

  addRow(index) {
    const bounds = { min: 0, step: 0.001 };
    const range = element("input", { type: "range", id: `slider-${index}`, ...bounds });
    const number = element("input", { type: "number", ...bounds });
    const [symbol, title, hint, fill] = ["b", "span", "span", "div"].map((tag) => element(tag));
    const label = element("label", { htmlFor: range.id }, symbol, title);
    const share = element("div", { className: "share" }, fill);
    const note = element("div", { className: "hint" }, hint, share);
    this.root.append(element("div", { className: "slider" }, label, number, range, note));

    range.onpointerdown = () => (this.held = index);
    range.onpointerup = range.onpointercancel = () => this.release();
    range.oninput = () => {
      number.value = range.valueAsNumber.toFixed(3);
      this.move(index, range.valueAsNumber);
    };
    range.onkeydown = (event) => {
      if (!ARROWS[event.key] || event.altKey) return;
      event.preventDefault();
      range.valueAsNumber += ARROWS[event.key] * (event.shiftKey ? 0.001 : 0.01);
      range.oninput();
    };
    number.oninput = () => (this.typing = index);
    number.onblur = () => (this.typing = undefined);
    number.onchange = () => {
      this.typing = undefined;
      if (Number.isNaN(number.valueAsNumber)) this.show(this.data);
      else this.move(index, number.valueAsNumber);
    };
    return { range, number, label, symbol, title, hint, share, fill };
  }

  move(index, value) {
    this.moves.set(index, { index, value, serial: ++this.serial });
    this.final = false;
    this.unsettled = true;
    document.body.classList.add("smss-dragging");
    this.send();
    if (this.held === undefined) this.release();
  }

  release() {
    this.held = undefined;
    clearTimeout(this.settling);
    if (!this.unsettled) return;
    this.settling = setTimeout(() => {
      if (this.held !== undefined) return;
      [this.final, this.unsettled, this.awaited] = [true, false, 0];
      this.serial += 1;
      this.send();
    }, SETTLE);
  }

  send() {
    if (this.awaited || this.sent === this.serial) return;
    this.awaited = this.sent = this.serial;
    this.report("moves", { moves: [...this.moves.values()], serial: this.serial, final: this.final });
    clearTimeout(this.waiting);
    this.waiting = setTimeout(() => this.answered(), PATIENCE);
  }

  answered() {
    this.awaited = 0;
    if (this.sent) this.send();
  }

  show(data) {
    this.data = data;
    for (const [index, move] of this.moves) if (move.serial <= data.serial) this.moves.delete(index);
    if (!this.unsettled && data.serial >= this.serial) document.body.classList.remove("smss-dragging");
    if (this.rows.length !== data.sliders.length) {
      this.root.replaceChildren();
      this.rows = data.sliders.map((_, index) => this.addRow(index));
    }
    data.sliders.forEach((slider, index) => {
      const row = this.rows[index];
      row.symbol.textContent = slider.symbol;
      row.title.textContent = slider.title;
      row.label.title = `${slider.title}\n${slider.tip}`;
      row.hint.textContent = slider.hint;
      row.share.hidden = slider.share === null;
      row.fill.style.width = `${100 * slider.share}%`;
      row.range.ariaLabel = `${slider.symbol}, ${slider.title}`;
      row.number.ariaLabel = `Value of ${slider.symbol}`;
      row.range.max = row.number.max = slider.most;
      row.range.disabled = row.number.disabled = slider.disabled;
      if (this.held === index || this.typing === index || this.moves.has(index)) return;
      row.range.value = slider.value;
      row.number.value = slider.value.toFixed(3);
    });
    if (this.awaited && data.serial >= this.awaited) this.answered();
  }

  close() {
    clearTimeout(this.waiting);
    clearTimeout(this.settling);
    document.body.classList.remove("smss-dragging");
  }
}

export default function ({ parentElement, data, setStateValue }) {
  if (!instances.has(parentElement)) instances.set(parentElement, new Sliders(parentElement));
  const sliders = instances.get(parentElement);
  sliders.report = setStateValue;
  sliders.show(data);
  return () => sliders.close();
}
