// The ranking. A row belongs to an object, so it glides to its new place and keeps the keyboard's focus.
const ROW_PARTS = ["bar", "place", "label", "mark", "value", "reason"];
const ROW_HEIGHT = 42;
const GLIDE = 160;

class Ranking {
  constructor(list, pick) {
    Object.assign(this, { list, pick, items: new Map(), order: [] });
    list.style.setProperty("--row", `${ROW_HEIGHT}px`);
  }

  // Marks tell how far each row has come from its place among the ids `earlier`.
  show(rows, chosen, earlier) {
    const ids = rows.map(({ id }) => id);
    for (const [id, item] of this.items) if (!ids.includes(id)) item.remove(), this.items.delete(id);
    // In a quick drag rows jump, since overlapping glides would cost frames and could not be followed.
    const glides = earlier && !(performance.now() - this.reordered < GLIDE) && !matchMedia("(prefers-reduced-motion)").matches;
    if (String(ids) !== String(this.order)) this.reordered = performance.now();
    rows.forEach((row, place) => {
      const item = this.items.get(row.id) ?? this.add(row.id);
      if (this.list.children[place] !== item) this.list.insertBefore(item, this.list.children[place] ?? null);
      const before = this.order.indexOf(row.id);
      if (glides && before >= 0 && before !== place) {
        item.animate({ translate: [`0 ${(before - place) * ROW_HEIGHT}px`, "0 0"] }, { duration: GLIDE, easing: "ease-out" });
      }
      const button = item.firstChild;
      const [bar, number, label, mark, value, reason] = button.children;
      const risen = earlier?.includes(row.id) ? earlier.indexOf(row.id) - place : 0;
      bar.style.transform = `scaleX(${row.score / rows[0].score})`;
      write(number, String(place + 1));
      write(label, row.name);
      write(mark, earlier && !earlier.includes(row.id) ? "new" : risen ? `${risen > 0 ? "▲" : "▼"}${Math.abs(risen)}` : "");
      write(value, figureOf(row.score));
      write(reason, row.reason);
      mark.classList.toggle("down", risen < 0);
      for (const [name, text] of [["title", `${row.name}\n${row.reason}`], ["ariaPressed", String(row.id === chosen)]]) {
        if (button[name] !== text) button[name] = text;
      }
    });
    this.order = ids;
  }

  add(id) {
    const parts = ROW_PARTS.map((className) => element("span", { className }));
    this.items.set(id, element("li", {}, element("button", { onclick: () => this.pick(id) }, ...parts)));
    return this.items.get(id);
  }
}
