// A matrix's formula, with its title, size and meaning.

export default function (component) {
  const { formula, title, size, meaning, tip } = component.data;
  redraw(component, (root) => {
    const extent = make("span", { className: "extent" }, size);
    root.className = "root heading";
    root.replaceChildren(
      make("h2", {}, math(formula), make("span", { className: "title", title: tip }, title), extent),
      make("p", {}, meaning),
    );
  });
}
