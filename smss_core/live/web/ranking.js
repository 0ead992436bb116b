// The ranking. A row belongs to an object, so it glides to its new place and keeps the keyboard's focus.
const ROW_PARTS = ["bar", "place", "label", "mark", "value", "reason", "detail", "near"];
const ROW_HEIGHT = 42;
const LINE_HEIGHT = 16;
const LONG_NAME = 32;
const ROOM_FOR_DETAILS = 420;
const GLIDE = 160;
const VOTERS_IN_A_LINE = 3;
const VERDICTS = { more: ["+", "More like this"], less: ["−", "Less like this"] };

class Ranking {
  // `refine(verdict, id)` hears of "more" and "less", where the host can ask a new question.
  constructor(list, pick, refine) {
    Object.assign(this, { list, pick, refine, items: new Map(), order: [] });
  }

  // Long names, such as papers' titles, get a second line. A drag never changes the rows' height.
  fit(rows) {
    const long = 2 * rows.filter(({ name }) => name.length > LONG_NAME).length > rows.length;
    const lines = [long, rows.some(({ near }) => near)].filter(Boolean).length;
    // The reasons come before a second attribute.
    this.wide = this.list.clientWidth > ROOM_FOR_DETAILS;
    this.height = ROW_HEIGHT + lines * LINE_HEIGHT;
    this.list.classList.toggle("long", long);
    this.list.style.setProperty("--row", `${this.height}px`);
  }

  // Marks tell how far each row has come from its place among the ids `earlier`.
  show(rows, chosen, earlier) {
    const ids = rows.map(({ id }) => id);
    const { height } = this;
    for (const [id, item] of this.items) if (!ids.includes(id)) item.remove(), this.items.delete(id);
    // In a quick drag rows jump, since overlapping glides would cost frames and could not be followed.
    const glides = earlier && !(performance.now() - this.reordered < GLIDE) && !matchMedia("(prefers-reduced-motion)").matches;
    if (String(ids) !== String(this.order)) this.reordered = performance.now();
    rows.forEach((row, at) => {
      const item = this.items.get(row.id) ?? this.add(row.id);
      if (this.list.children[at] !== item) this.list.insertBefore(item, this.list.children[at] ?? null);
      const before = this.order.indexOf(row.id);
      if (glides && before >= 0 && before !== at) {
        item.animate({ translate: [`0 ${(before - at) * height}px`, "0 0"] }, { duration: GLIDE, easing: "ease-out" });
      }
      const button = item.firstChild;
      const [bar, place, label, mark, value, reason, detail, near] = button.children;
      const risen = earlier?.includes(row.id) ? earlier.indexOf(row.id) - at : 0;
      bar.style.transform = `scaleX(${row.score / rows[0].score})`;
      write(place, String(row.place));
      write(label, row.name);
      write(mark, earlier && !earlier.includes(row.id) ? "new" : risen ? `${risen > 0 ? "▲" : "▼"}${Math.abs(risen)}` : "");
      write(value, figureOf(row.score));
      write(reason, row.voters ? votersLine(row) : row.reason);
      write(detail, this.wide ? row.detail : row.detail.split(" · ")[0]);
      write(near, row.near ?? "");
      mark.classList.toggle("down", risen < 0);
      const title = [row.name, row.detail, reason.textContent, row.near].filter(Boolean).join("\n");
      for (const [name, text] of [["title", title], ["ariaPressed", String(row.id === chosen)]]) {
        if (button[name] !== text) button[name] = text;
      }
    });
    this.order = ids;
  }

  add(id) {
    const parts = ROW_PARTS.map((className) => element("span", { className }));
    const verdicts = Object.entries(VERDICTS).map(([verdict, [sign, title]]) =>
      element("button", { title, ariaLabel: title, onclick: () => this.refine(verdict, id) }, sign),
    );
    const row = element("button", { className: "row", onclick: () => this.pick(id) }, ...parts);
    this.items.set(id, element("li", {}, row, element("span", { className: "verdicts" }, ...verdicts)));
    return this.items.get(id);
  }
}

function votersLine({ voters, votes }) {
  return `${votes} vote${votes === 1 ? "" : "s"}: ${voters.slice(0, VOTERS_IN_A_LINE).join(" · ")}`;
}
