// A box that searches all the names of a type as one types. A long list is asked for when a box first opens.
//
// A pick has a `role`: "only" replaces what was chosen. In a box that `collects`, "like" and "unlike" add to it,
// and once there are `several`, adding is the usual thing. A pick has a `position`, or the `text` that was typed
// where `search` has the words that offer it.
const MOST_SHOWN = 60;
const MOST_LISTS = 4;
const ROLES = { like: ["+", "Add as an example"], unlike: ["−", "Add as a counter-example (Shift+Enter)"] };
const NAMES_BEFORE_SEARCH = 3;
const lists = new Map();
const instances = new WeakMap();

// As `plain` in smss_core/objects.py, which sends the letters that have no accent to take off.
function plain(text, letters) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/\p{Mn}/gu, "");
  return bare.replace(/[^\0-~]/g, (letter) => letters[letter] ?? letter).replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}

// Positions whose name has every typed word: whole names first, then whole words, beginnings, and the rest.
function search(list, typed, letters) {
  const query = plain(typed, letters);
  const words = query.split(" ");
  list.plain ??= list.names.map((name) => ` ${plain(name, letters)} `);
  const grade = (name) => {
    if (!words.every((word) => name.includes(word))) return -1;
    if (name === ` ${query} `) return 0;
    if (name.includes(` ${query} `)) return 1;
    return words.every((word) => name.includes(` ${word}`)) ? 2 : 3;
  };
  const grades = [[], [], [], []];
  list.names.forEach((name, at) => {
    const exact = name === typed || list.ids?.[at] === typed;
    grades[exact ? 0 : query ? grade(list.plain[at]) : name.includes(typed) ? 3 : -1]?.push(at);
  });
  const length = (at) => (list.names[at] === typed ? 0 : list.names[at].length);
  return grades.flatMap((found) => found.sort((a, b) => length(a) - length(b)));
}

class Picker {
  constructor(root) {
    const parts = ["label", "button", "input", ".menu", "ul", "p"].map((name) => root.querySelector(name));
    [this.label, this.add, this.box, this.menu, this.options, this.status] = parts;
    this.add.onclick = () => {
      this.box.focus();
      this.adding = true;
      this.showName();
      this.open();
    };
    this.typed = null;
    this.box.onfocus = () => this.box.select();
    this.box.onclick = () => this.isOpen || (this.box.select(), this.open());
    this.box.oninput = () => {
      this.typed = this.box.value.trim();
      this.open();
    };
    this.box.onblur = () => this.close();
    this.box.onkeydown = (event) => this.press(event);
    // The box keeps the focus while the list is used.
    this.menu.onmousedown = (event) => event.preventDefault();
    this.place = this.place.bind(this);
  }

  get isOpen() {
    return this.menu.matches(":popover-open");
  }

  get role() {
    return this.adding || this.data.several ? "like" : "only";
  }

  showName() {
    const adds = this.role === "like";
    this.box.placeholder = adds ? "Add an example" : "";
    this.box.title = adds ? "" : this.data.name;
    const name = adds ? "" : this.data.name;
    if (this.typed === null && this.box.value !== name) this.box.value = name;
  }

  update(data, send) {
    if (data.list !== this.data?.list) this.asked = false;
    Object.assign(this, { data, send });
    if (data.names && !lists.has(data.list)) {
      if (lists.size >= MOST_LISTS) lists.delete(lists.keys().next().value);
      lists.set(data.list, { names: data.names, ids: data.ids });
    }
    this.list = lists.get(data.list) ?? (this.list?.key === data.list ? this.list : null);
    if (this.list) this.list.key = data.list;
    this.label.textContent = this.options.ariaLabel = data.label;
    if (data.help) this.label.title = data.help;
    this.add.hidden = !data.collects || data.several;
    this.showName();
    if (this.isOpen && !this.found) {
      // A run that was cut short may have lost the request.
      this.asked = false;
      this.open();
    }
  }

  open() {
    if (!this.list && !this.asked) this.send("wanted", (this.asked = true));
    this.found = this.list && (this.typed ? search(this.list, this.typed, this.data.letters) : [...this.list.names.keys()]);
    const shown = (this.found ?? []).slice(0, MOST_SHOWN);
    // After many names, the offer to search would not be seen.
    this.options.replaceChildren(...shown.map((at) => this.option(at)).toSpliced(NAMES_BEFORE_SEARCH, 0, ...this.searches(shown)));
    this.status.textContent = this.remark();
    this.menu.togglePopover(true);
    this.box.ariaExpanded = "true";
    addEventListener("scroll", this.place, true);
    addEventListener("resize", this.place);
    this.place();
    this.activate(this.typed ? 0 : this.role === "only" ? shown.indexOf(this.data.chosen) : -1);
    if (this.entered && this.found) this.enter(this.entered);
  }

  option(at) {
    const item = Object.assign(document.createElement("li"), { id: `option-${at}`, role: "option" });
    item.append(Object.assign(document.createElement("span"), { textContent: this.list.names[at] }));
    item.classList.toggle("chosen", at === this.data.chosen);
    item.pick = (role) => this.pick(at, role);
    item.onclick = ({ target }) => item.pick(target.dataset.role ?? this.role);
    for (const [role, [sign, title]] of this.data.collects ? Object.entries(ROLES) : []) {
      const mark = Object.assign(document.createElement("i"), { title, ariaHidden: "true" });
      Object.assign(mark.dataset, { role, sign });
      item.append(mark);
    }
    return item;
  }

  // The offers to search for what was typed, unless it is a name.
  searches([first]) {
    const { typed: text, data } = this;
    const same = (name) => plain(name, data.letters) === plain(text, data.letters);
    if (!text || !data.search || !this.found || (first !== undefined && same(this.list.names[first]))) return [];
    const offers = { only: data.search, ...(this.role === "like" && data.searchAdds && { like: data.searchAdds }) };
    return Object.entries(offers).map(([role, textContent]) => {
      const item = Object.assign(document.createElement("li"), { id: `search-${role}`, role: "option", className: "search", textContent });
      item.pick = item.onclick = () => (this.close(), this.send("picked", { list: data.list, text, role }));
      return item;
    });
  }

  remark() {
    if (!this.found) return "Loading the names…";
    const count = this.found.length.toLocaleString("en");
    if (!this.found.length) return this.data.search ? "No name has all these words." : "No name has these words. Try a shorter part.";
    if (this.found.length <= MOST_SHOWN) return "";
    return this.typed ? `The first ${MOST_SHOWN} of ${count}. Type more to narrow them.` : `Type to search all ${count}.`;
  }

  place() {
    const box = this.box.getBoundingClientRect();
    const below = innerHeight - box.bottom;
    const down = below > 240 || below > box.top;
    Object.assign(this.menu.style, {
      left: `${box.left}px`,
      top: down ? `${box.bottom + 4}px` : "auto",
      bottom: down ? "auto" : `${innerHeight - box.top + 4}px`,
      minWidth: `${box.width}px`,
      maxWidth: `${Math.min(480, innerWidth - box.left - 8)}px`,
      maxHeight: `${Math.min(360, (down ? below : box.top) - 12)}px`,
    });
  }

  activate(index) {
    this.active = index;
    [...this.options.children].forEach((item, at) => (item.ariaSelected = String(at === index)));
    const item = this.options.children[index];
    item?.scrollIntoView({ block: "nearest" });
    if (item) this.box.setAttribute("aria-activedescendant", item.id);
    else this.box.removeAttribute("aria-activedescendant");
  }

  press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !(step || (this.isOpen && ["Enter", "Escape"].includes(event.key)))) return;
    event.preventDefault();
    event.stopPropagation();
    const count = this.options.children.length;
    if (event.key === "Escape") this.close();
    else if (event.key === "Enter") this.enter(event.shiftKey && this.data.collects ? "unlike" : this.role);
    else if (!this.isOpen) this.open();
    else if (count) this.activate((Math.max(this.active, -(step > 0)) + step + count) % count);
  }

  // Enter may come before the names do, and then waits for them.
  enter(role) {
    this.entered = !this.found && role;
    this.options.children[this.active]?.pick(role);
  }

  pick(at, role) {
    const changed = at !== this.data.chosen || role === "unlike";
    if (role === "only") this.data = { ...this.data, chosen: at, name: this.list.names[at] };
    else if (changed && role === "like") this.data = { ...this.data, several: true };
    this.close();
    this.box.select();
    if (changed) this.send("picked", { list: this.data.list, position: at, role });
  }

  close() {
    this.typed = null;
    this.entered = this.adding = false;
    this.showName();
    if (this.isOpen) this.menu.hidePopover();
    this.box.ariaExpanded = "false";
    this.options.replaceChildren();
    this.activate(-1);
    removeEventListener("scroll", this.place, true);
    removeEventListener("resize", this.place);
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (!instances.has(parentElement)) instances.set(parentElement, new Picker(parentElement));
  instances.get(parentElement).update(data, setTriggerValue);
}
