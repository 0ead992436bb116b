// Ties the view to the server. With a table, a drag sends nothing until its release; without one, it sends
// its moves one at a time.
const PATIENCE = 400; // Send again after this long with no answer, which abandons slow work.
const ASK_AGAIN = 400;
const TEXT = " text"; // As in smss_core/live/nearest.py.
const links = new WeakMap();

class Link {
  constructor(parent) {
    this.view = new View(parent, this);
    // Every message repeats the changes that the server has not confirmed, so a dropped rerun loses none.
    this.changes = {};
    this.serial = this.sent = Date.now();
    this.confirmed = true;
  }

  move(changes) {
    this.note(changes, "move");
    if (!this.view.table && !this.awaited) this.send();
  }

  release(changes) {
    this.note(changes, "release");
    this.send();
  }

  // With one source, a cell's row becomes the source. Any other question stays, and the cell is explained.
  pick(row, target) {
    const { plain, source, examples } = this.view.scene.frame;
    if (plain) return this.tell({ ...(row === source ? {} : { source: row }), target: row === target ? "" : target });
    if (row === target) return this.tell({ row: "", target: "" });
    // A typed text can only be a row.
    this.tell(target === TEXT || (examples.includes(target) && !examples.includes(row)) ? { row: target, target: row } : { row, target });
  }

  choose(id) {
    this.tell({ row: "", ...(this.view.scene.frame.suggests ? { suggestion: id, target: "" } : { target: id }) });
  }

  refine(verdict, id) {
    this.tell({ [verdict]: [...(this.changes[verdict] ?? []), id] });
  }

  askFor({ changes }) {
    this.tell(changes);
  }

  tell(changes) {
    this.note(changes, "pick");
    if (this.leaving) this.view.table = undefined;
    this.send();
  }

  // Whether a change is on its way after which the table no longer serves.
  get leaving() {
    return ["importance", "source", "more", "less", "suggest"].some((name) => name in this.changes);
  }

  note(changes, kind) {
    Object.assign(this.changes, changes);
    [this.kind, this.confirmed] = [kind, false];
    this.serial += 1;
    clearTimeout(this.asking);
    document.body.classList.toggle("smss-dragging", kind !== "pick");
    this.view.root.ariaBusy = String(kind !== "move");
  }

  send() {
    this.awaited = this.sent = this.serial;
    this.report("message", { serial: this.serial, kind: this.kind, changes: this.changes });
    clearTimeout(this.waiting);
    this.waiting = setTimeout(() => this.answered(), PATIENCE);
  }

  answered() {
    this.awaited = 0;
    if (this.sent < this.serial && !this.view.table) this.send();
  }

  ask() {
    this.serial += 1;
    this.kind = "ask";
    this.send();
  }

  show(scene) {
    const { view } = this;
    if (scene.table) this.table = { ...unpacked(scene.table), subject: scene.subject };
    if (scene.serial >= this.serial && this.kind !== "move") [this.confirmed, this.changes] = [true, {}];
    if (this.confirmed) view.root.ariaBusy = "false";
    document.body.classList.toggle("smss-dragging", Boolean(scene.behind) || (!this.confirmed && this.kind !== "pick"));
    // A drag that has its table is ahead of any answer about the same model and question.
    if (this.confirmed || !view.table || scene.subject !== view.scene.subject) {
      view.table = this.serves(scene) && !this.leaving ? this.table : undefined;
      view.show(scene, this.confirmed);
    }
    view.root.dataset.table = view.table ? "ready" : scene.coming ? "coming" : "none";
    if (this.awaited && scene.serial >= this.awaited) this.answered();
    clearTimeout(this.asking);
    if (this.confirmed && scene.coming && !view.table) {
      this.asking = setTimeout(() => this.ask(), this.kind === "ask" ? ASK_AGAIN : 0);
    }
  }

  // A table serves one model and question, and any heatmap whose objects it holds.
  serves({ subject, frame }) {
    const { table } = this;
    return subject && subject === table?.subject && frame.grid.every(({ id }) => table.places.get(id) < table.side);
  }

  close() {
    clearTimeout(this.waiting);
    clearTimeout(this.asking);
    document.body.classList.remove("smss-dragging");
    this.view.close();
  }
}

export default function ({ parentElement, data, setStateValue }) {
  if (!links.has(parentElement)) links.set(parentElement, new Link(parentElement));
  const link = links.get(parentElement);
  link.report = setStateValue;
  link.show(data);
  // Streamlit also calls this when two scenes come in quick succession, and then the view must stay.
  return () => setTimeout(() => !parentElement.isConnected && links.delete(parentElement) && link.close());
}
