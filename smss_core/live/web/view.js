// The sliders, the heatmap and the ranking as one view. `scene.py` describes what it is given.
//
// Its host hears of each `move(changes)` and `release(changes)`, of `pick(row, target)` in the heatmap and of
// `choose(id)` in the ranking, and calls `show` with the outcome. A host that can ask new questions also hears
// of `refine(verdict, id)` and `askFor(choice)`. While the view has a `table`, it follows the sliders by itself.
class View {
  constructor(parent, host) {
    const part = (tag, className, properties) => (this[className] = element(tag, { className, ...properties }));
    const [controls, grid, list] = [part("div", "controls"), part("div", "grid"), element("ol", { ariaLabel: "Ranking" })];
    const pair = element("p", { className: "pair" }, part("span", "names"), part("b", "score"), part("span", "back"));
    grid.role = "figure";
    grid.ariaLabel = "Heatmap of scores. Rows are sources.";
    const choices = part("select", "choices", { ariaLabel: "What to rank" });
    choices.onchange = () => host.askFor(this.scene.frame.choices[choices.selectedIndex]);
    const header = element("div", { className: "header" }, part("h2", "heading"), choices);
    const answer = [
      element("div", { className: "matrix" }, pair, grid, part("p", "caption")),
      element("div", { className: "nearest" }, header, list, part("p", "advice")),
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
    this.ranking = new Ranking(list, (id) => host.choose(id), (verdict, id) => host.refine(verdict, id));
  }

  // A scene that is not `settled` answers an earlier position of a slider, which stays where the hand has it.
  show(scene, settled = true) {
    const [before, { frame }] = [this.scene, scene];
    this.scene = scene;
    if (settled || scene.sliders.weights.length !== before?.sliders.weights.length) this.settings = scene.settings;
    if (frame?.source !== before?.frame?.source || frame?.question !== before?.frame?.question) this.earlier = undefined;
    else if (!this.moving && scene.subject !== before?.subject) this.earlier = this.ranking.order;
    this.moving = !settled;
    this.root.classList.toggle("bare", !frame);
    this.root.classList.toggle("refinable", Boolean(frame?.refinable));
    this.sliders.show(scene.sliders, this.settings);
    if (!frame) return this.sliders.showShares(scene.shares);
    this.showHeading(frame);
    this.paint();
  }

  showHeading({ heading, choices = [] }) {
    write(this.heading, heading);
    this.heading.title = heading;
    this.choices.title = `${heading}\nChoose what to rank`;
    this.choices.hidden = choices.length < 2;
    if (JSON.stringify(choices) !== this.offered) this.choices.replaceChildren(...choices.map(({ label }) => new Option(label)));
    this.offered = JSON.stringify(choices);
    this.choices.selectedIndex = choices.findIndex(({ chosen }) => chosen);
  }

  paint() {
    const { frame, reading, shares } = this.scene;
    const now = this.table && (this.moving || !reading) ? this.interpolated() : { ...reading, shares };
    // Until one is chosen, it is the first in the ranking.
    const first = now.ranking[0]?.id;
    const marked = this.showPair(now, frame.suggests ? frame.target : frame.target || first);
    const inRanking = !frame.row || frame.examples.includes(frame.row);
    const chosen = frame.suggests ? !frame.target && (frame.suggestion || first) : inRanking && (frame.target || first);

    this.sliders.showShares(now.shares);
    this.heatmap.show(frame, now.scores, marked, !this.moving);
    if (!this.moving || !this.ranking.height) this.ranking.fit(now.ranking);
    this.ranking.show(now.ranking, chosen, this.earlier);
    write(this.caption, this.remarks(now.scores));
    const tied = now.tied ? `${now.partial ? "At least " : ""}${now.tied.toLocaleString("en")} more tie${now.tied === 1 ? "s" : ""} with the last. ` : "";
    write(this.advice, now.ranking.length ? tied + frame.advice : frame.nothing);
  }

  // Writes the line above the heatmap, and returns the cell to outline.
  showPair({ scores, ranking, rows = ranking }, target) {
    const { grid, row, source, examples, suggests, centre } = this.scene.frame;
    const place = (id) => grid.findIndex((one) => one.id === id);
    const say = (...words) => [this.names, this.score, this.back].forEach((part, at) => write(part, words[at] ?? ""));
    const t = place(target || source);
    if (suggests && !target) return void say("The nearest, which vote");
    // A drag can bring up an object that the heatmap lacks, or take it out of the ranking.
    const outside = t < 0 && rows.find(({ id }) => id === target);
    if (outside) return void say(`${centre} → ${outside.name}`, figureOf(outside.score));
    const shown = examples.map(place).filter((at) => at >= 0);
    const s = row ? place(row) : shown.reduce((best, at) => (scores[at][t] > scores[best][t] ? at : best));
    const [forth, back] = [scores[s][t], scores[t][s]].map(figureOf);
    say(`${grid[s].name} → ${grid[t].name}`, forth, forth === back ? "" : `the way back ${back}`);
    return [s, t];
  }

  remarks(scores) {
    const { grid, total, centre, cut } = this.scene.frame;
    const some = (holds) => scores.some((row, s) => row.some((score, t) => holds(score, scores[t][s])));
    return [
      grid.length < total && `${grid.length} of ${total.toLocaleString("en")}, around ${centre}.`,
      cut,
      some((score, back) => score - back > Math.min(5e-4, 1e-6 + score / 50)) ? "Read row → column: the way back can differ." : "Read either way.",
      some((score) => score > 1.0005) && "Scores can pass 1, and none is clipped.",
    ].filter(Boolean).join(" ");
  }

  interpolated() {
    const { table, scene: { frame } } = this;
    const { score, find, shares } = scorer(table, this.settings);
    const source = table.places.get(frame.source);
    const places = frame.grid.map(({ id }) => table.places.get(id));
    const reasons = table.reasons.get(frame.source);
    // Where a saved page holds every object, any of them can be the source.
    const rows = table.objects.map((one, at) => ({ ...one, ...reasons[at], at, score: frame.whole ? score(source, at) : find(at) }));
    const matches = ranked(rows.filter(({ at, passes }) => (frame.whole ? at !== source : passes)));
    const all = table.ballots ? voted(table.ballots, matches) : matches;
    const ranking = all.slice(0, frame.top);
    return {
      scores: places.map((s) => places.map((t) => score(s, t))),
      ranking,
      tied: all.slice(frame.top).filter(({ place }) => place === ranking.at(-1).place).length,
      partial: table.objects.length < frame.total,
      shares: shares(source),
      rows,
    };
  }

  close() {
    clearTimeout(this.sliders.settling);
    this.heatmap.close();
    this.root.remove();
  }
}
