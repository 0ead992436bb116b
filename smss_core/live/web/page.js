
// The host of a saved page. It has no server, so the table gives every number.
class SavedPage {
  constructor({ table, scene }) {
    Object.assign(this, { scene, view: new View(document.getElementById("view"), this) });
    this.view.table = unpacked(table);
    const choice = document.getElementById("choice");
    choice.hidden = !scene.frame.whole;
    this.select = choice.querySelector("select");
    this.select.append(...scene.frame.grid.toSorted((a, b) => a.order - b.order).map(({ id, name }) => new Option(name, id)));
    this.select.onchange = () => this.pick(this.select.value, "");
    this.show();
  }

  move() {}

  release() {
    this.scene.settings = this.view.settings;
    this.show();
  }

  // Unless all objects are saved, only the first source has a ranking. A cell still shows its own pair.
  pick(row, target) {
    const { frame } = this.scene;
    if (frame.whole) {
      const { name } = frame.grid.find(({ id }) => id === row);
      const words = { heading: `Most like ${name}`, nothing: `Nothing else scores above 0 against ${name} at these settings.` };
      Object.assign(frame, { source: row, examples: [row] }, words);
    }
    Object.assign(frame, target === row ? { row: "", target: "" } : { row, target });
    this.show();
  }

  choose(id) {
    const { frame } = this.scene;
    Object.assign(frame, { row: "" }, frame.suggests ? { suggestion: id, target: "" } : { target: id });
    this.show();
  }

  show() {
    this.select.value = this.scene.frame.source;
    this.view.show({ ...this.scene, frame: { ...this.scene.frame } });
  }
}

function stepThrough(steps) {
  const [back, next] = ["back", "next"].map((id) => document.getElementById(id));
  let current = 0;
  const go = (by) => {
    current = Math.min(steps.length - 1, Math.max(0, current + by));
    steps.forEach((step, at) => (step.hidden = at !== current));
    [back.ariaDisabled, next.ariaDisabled] = [current === 0, current === steps.length - 1];
  };
  [back.onclick, next.onclick] = [() => go(-1), () => go(1)];
  go(0);
}

new SavedPage(JSON.parse(document.getElementById("saved").textContent));
if (document.getElementById("stepper")) stepThrough([...document.querySelectorAll("#stepper article")]);
