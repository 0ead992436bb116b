// The sliders, the heatmap and the ranking as one view. `scene.py` describes what it is given.
//
// Its host hears of each `move(changes)`, `release(changes)` and `pick(source, target)`, and calls `show` with
// the outcome. While the view has a `table`, it follows the sliders by itself.
class View {
  constructor(parent, host) {
    const part = (tag, className, properties) => (this[className] = element(tag, { className, ...properties }));
    const [controls, grid, list] = [part("div", "controls"), part("div", "grid"), element("ol", { ariaLabel: "Ranking" })];
    const pair = element("p", { className: "pair" }, part("span", "names"), part("b", "score"), part("span", "back"));
    grid.role = "figure";
    grid.ariaLabel = "Heatmap of scores. Rows are sources.";
    const answer = [
      element("div", { className: "matrix" }, pair, grid, part("p", "caption")),
      element("div", { className: "nearest" }, part("h2", "heading"), list, part("p", "advice")),
    ];
    this.root = element("div", { className: "smss-view" }, element("div", { className: "panes" }, controls, ...answer));
    this.root.view = this;
    parent.append(this.root);

    const change = (tell) => (changes) => {
      if (!this.moving) this.earlier = this.ranking.order;
      this.moving = true;
      // A new importance means another model, of which only the host knows.
      if (changes.importance) this.table = undefined;
      this.settings = { ...this.settings, ...(changes.importance ? { importance: changes.importance } : changes) };
      this.sliders.show(this.scene.sliders, this.settings);
      if (this.table) this.paint();
      tell(changes);
    };
    this.sliders = new Sliders(controls, { move: change((c) => host.move(c)), release: change((c) => host.release(c)) });
    this.heatmap = new Heatmap(grid, (...cell) => host.pick(...cell.map((at) => this.scene.frame.grid[at].id)));
    this.ranking = new Ranking(list, (id) => host.pick(this.scene.frame.source, id));
  }

  // A scene that is not `settled` answers an earlier position of a slider, which stays where the hand has it.
  show(scene, settled = true) {
    const before = this.scene;
    this.scene = scene;
    if (settled || scene.sliders.weights.length !== before?.sliders.weights.length) this.settings = scene.settings;
    if (scene.frame?.source !== before?.frame?.source) this.earlier = undefined;
    else if (!this.moving && scene.subject !== before?.subject) this.earlier = this.ranking.order;
    this.moving = !settled;
    this.root.classList.toggle("bare", !scene.frame);
    this.sliders.show(scene.sliders, this.settings);
    if (scene.frame) this.paint();
    else this.sliders.showShares(scene.shares);
  }

  paint() {
    const { frame, reading, shares } = this.scene;
    const now = this.table && (this.moving || !reading) ? this.interpolated() : { ...reading, shares };
    const place = (id) => Math.max(0, frame.grid.findIndex((one) => one.id === id));
    // Until a target is chosen, it is the first in the ranking.
    const chosen = frame.target || now.ranking[0]?.id;
    const [s, t] = [place(frame.row ?? frame.source), place(chosen ?? frame.source)];
    const [forth, back] = [now.scores[s][t] ?? 0, now.scores[t][s]].map(figureOf);
    const name = frame.grid[place(frame.source)].name;
    const target = now.ranking.find(({ id }) => id === chosen);
    const outside = frame.grid[t].id !== chosen && target;

    this.sliders.showShares(now.shares);
    this.heatmap.show(frame, now.scores, outside ? [s, s] : [s, t], !this.moving);
    this.ranking.show(now.ranking, frame.grid[s].id === frame.source && chosen, this.earlier);
    write(this.names, `${frame.grid[s].name} → ${(outside || frame.grid[t]).name}`);
    write(this.score, outside ? figureOf(target.score) : forth);
    write(this.back, outside || forth === back ? "" : `the way back ${back}`);
    write(this.heading, `Most like ${name}`);
    this.heading.title = name;
    write(this.caption, this.remarks(now.scores));
    write(this.advice, now.ranking.length ? frame.advice : `Nothing else scores above 0 against ${name} at these settings.`);
  }

  remarks(scores) {
    const { grid, total, centre } = this.scene.frame;
    const some = (holds) => scores.some((row, s) => row.some((score, t) => holds(score, scores[t][s])));
    return [
      grid.length < total && `${grid.length} of ${total.toLocaleString("en")}, around ${centre}.`,
      some((score, back) => score - back > Math.min(5e-4, 1e-6 + score / 50)) ? "Read row → column: the way back can differ." : "Read either way.",
      some((score) => score > 1.0005) && "Scores can pass 1, and none is clipped.",
    ].filter(Boolean).join(" ");
  }

  interpolated() {
    const { table, scene: { frame } } = this;
    const { score, shares } = scorer(table, this.settings);
    const source = table.places.get(frame.source);
    const places = frame.grid.map(({ id }) => table.places.get(id));
    const reasons = table.reasons.get(frame.source);
    // As in the core, ties go by name.
    const level = (row) => Math.round(row.score * 1e8);
    const ranking = table.objects
      .map((one, place) => ({ ...one, score: score(source, place), reason: reasons[place] }))
      .filter((row, place) => place !== source && row.score > 0)
      .sort((a, b) => level(b) - level(a) || a.order - b.order)
      .slice(0, frame.top);
    return { scores: places.map((s) => places.map((t) => score(s, t))), ranking, shares: shares(source) };
  }

  close() {
    clearTimeout(this.sliders.settling);
    this.heatmap.close();
    this.root.remove();
  }
}
