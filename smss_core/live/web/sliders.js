// The sliders for λ, the weights and the relations' importance.
const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
const IMPORTANCES = [0, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10];
const OPEN_RELATIONS = 5;
const KEYS_SETTLE = 250; // Milliseconds after the last key until a move counts as let go.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Writing the same text again would still cost a layout.
function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// One weight is set, and the others keep their proportions, so that all add up to 1.
function rebalanced(weights, index, value) {
  const others = weights.map((weight, at) => (at === index ? 0 : weight));
  const parts = others.some(Boolean) ? others : others.map((_, at) => Number(at !== index));
  const total = parts.reduce((sum, part) => sum + part);
  return parts.map((part, at) => (at === index ? value : Number((((1 - value) * part) / total).toFixed(12))));
}

class Sliders {
  // `move(changes)` is called for each position of a slider, and `release(changes)` when it is let go.
  constructor(root, { move, release }) {
    Object.assign(this, { root, move, release, rows: [] });
  }

  show(spec, settings) {
    this.spec = spec;
    const names = (list) => list.map(({ label, name }) => label ?? name);
    const layout = JSON.stringify({ ...spec, presets: names(spec.presets), relations: names(spec.relations) });
    if (layout !== this.layout) this.build();
    this.layout = layout;
    // What was said of a bad value is out of date once a setting has changed.
    if (JSON.stringify(settings) !== JSON.stringify(this.settings)) write(this.problem, "");
    this.settings = settings;
    for (const row of this.rows) row.show();
  }

  showShares(shares) {
    this.shares.forEach(({ words, bar }, index) => {
      write(words, shares ? `gives ${Math.round(100 * Math.max(0, shares[index]))}%` : "");
      bar.style.transform = `scaleX(${shares?.[index] ?? 0})`;
    });
  }

  build() {
    const { decay, weights, relations, presets, note, relationsNote } = this.spec;
    const isOpen = (name) => this.root.querySelector(`details.${name}`)?.open;
    [this.rows, this.shares] = [[], []];
    const tuning = weights.map((spec, index) => this.weightRow(spec, index));
    if (decay) tuning.unshift(this.row(decay, () => this.settings.decay, (value) => ({ decay: value })));
    const buttons = presets.map(({ label, tip }, index) =>
      element("button", { title: tip, onclick: () => (write(this.problem, ""), this.release(this.spec.presets[index].changes)) }, label),
    );
    const votes = relations.map((_, index) => this.relationRow(index));
    const room = Math.max(3, OPEN_RELATIONS - weights.length);
    const count = votes.length > room + 1 ? room : votes.length;
    const others = element(
      "details",
      { className: "others", open: isOpen("others"), hidden: count === votes.length },
      element("summary", {}, `${votes.length - count} more`),
      element("div", { className: "relations" }, ...votes.slice(count)),
    );
    const folded = element(
      "details",
      { className: "votes", open: isOpen("votes") ?? !matchMedia("(max-width: 700px)").matches },
      element("summary", {}, "How much each link counts"),
      element("div", { className: "relations" }, ...votes.slice(0, count)),
      others,
      element("p", { className: "hint" }, relationsNote ?? ""),
    );
    this.problem = element("p", { className: "problem", role: "alert" });
    this.root.replaceChildren(
      element("p", { className: "hint" }, note),
      element("div", { className: "tuning" }, ...tuning),
      this.problem,
      ...(relations.length ? [folded] : []),
      element("div", { className: "presets" }, ...buttons),
    );
  }

  weightRow(spec, index) {
    const changed = (value) => ({ weights: rebalanced((this.atStart ?? this.settings).weights, index, value) });
    const row = this.row(spec, () => this.settings.weights[index], changed);
    const [words, bar] = [element("span"), element("i")];
    row.lastChild.append(element("span", { className: "share", title: this.spec.share }, words, element("b", {}, bar)));
    this.shares.push({ words, bar });
    return row;
  }

  inputs(name, valueName, range, number) {
    return [
      element("input", { type: "range", ariaLabel: name, min: 0, ...range }),
      element("input", { type: "number", ariaLabel: `Value of ${valueName}`, min: 0, step: "any", ...number }),
    ];
  }

  row({ symbol, title, hint, tip, most }, read, changed) {
    const name = title.includes(symbol) ? title : `${title} (${symbol})`;
    const [range, number] = this.inputs(name, symbol, { max: most, step: 0.001 }, { max: most });
    const show = () => {
      range.value = read();
      range.style.setProperty("--filled", read() / most);
      if (!number.typing) number.value = read().toFixed(3);
    };
    range.onpointerdown = () => {
      [this.held, this.atStart] = [true, this.settings];
      // Not every browser reports the release to the slider once the pointer has left it.
      const ending = new AbortController();
      for (const type of ["pointerup", "pointercancel"]) {
        addEventListener(type, () => (ending.abort(), this.letGo()), { signal: ending.signal });
      }
    };
    range.oninput = () => {
      this.moved = true;
      this.move(changed(range.valueAsNumber));
      clearTimeout(this.settling);
      if (!this.held) this.settling = setTimeout(() => this.letGo(), KEYS_SETTLE);
    };
    range.onkeydown = (event) => {
      if (!ARROWS[event.key] || event.altKey) return;
      event.preventDefault();
      range.valueAsNumber += ARROWS[event.key] * (event.shiftKey ? 0.001 : 0.01);
      range.oninput();
    };
    this.typed(number, show, changed, (value) => value >= 0 && value <= most, `${title} runs from 0 to ${most}`);
    const label = element("span", { className: "title", title: tip }, title.replaceAll(",", ",\u200b"));
    return element("div", { className: "slider" }, label, number, range, element("div", { className: "hint" }, hint));
  }

  // A new importance needs a new model, so it applies on release.
  relationRow(index) {
    const { name, title } = this.spec.relations[index];
    const share = element("span", { className: "vote", title: this.spec.vote });
    const [range, number] = this.inputs(`Importance of ${name}`, name, { max: IMPORTANCES.length - 1 }, {});
    const changed = (value) => ({ importance: { ...this.settings.importance, [name]: value } });
    const draw = (value) => {
      range.value = Math.max(0, IMPORTANCES.findLastIndex((stop) => stop <= value));
      range.ariaValueText = String(value);
      range.style.setProperty("--filled", range.value / range.max);
      if (!number.typing) number.value = value;
    };
    const show = () => {
      write(share, this.spec.relations[index].share);
      if (!range.moving) draw(new Map(Object.entries(this.settings.importance)).get(name) ?? 1);
    };
    range.oninput = () => {
      range.moving = true;
      draw(IMPORTANCES[range.value]);
    };
    range.onchange = () => {
      range.moving = false;
      this.release(changed(IMPORTANCES[range.value]));
    };
    range.onblur = () => ((range.moving = false), show());
    const valid = (value) => value === 0 || (value >= 0.001 && value <= 1000);
    this.typed(number, show, changed, valid, "An importance is 0, or runs from 0.001 to 1,000");
    return element("div", { className: "slider" }, element("span", { className: "title" }, title), share, number, range);
  }

  typed(number, show, changed, valid, bounds) {
    this.rows.push({ show });
    number.oninput = () => (number.typing = true);
    number.onblur = () => ((number.typing = false), show());
    number.onchange = () => {
      const value = number.valueAsNumber;
      number.typing = false;
      write(this.problem, valid(value) ? "" : `${bounds}, so it cannot be ${number.value || "empty"}.`);
      if (valid(value)) this.release(changed(value));
      show();
    };
  }

  letGo() {
    const { moved } = this;
    this.held = this.moved = this.atStart = undefined;
    clearTimeout(this.settling);
    if (moved) this.release({});
  }
}
