// Every matrix in order, each with a small picture or its size. A click sends its key.

function picture({ shades, shape }) {
  if (!shades?.[0]?.length) return make("span", { className: "picture size" }, shape.map((side) => make("span", {}, side)));
  const canvas = make("canvas", { className: "picture", width: shades[0].length, height: shades.length });
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#716CE6";
  shades.forEach((line, row) => line.forEach((shade, column) => {
    pen.globalAlpha = shade;
    pen.fillRect(column, row, 1, 1);
  }));
  return canvas;
}

export default function (component) {
  const { data } = component;
  redraw(component, (root) => {
    const groups = new Map();
    const buttons = data.matrices.map((matrix) => {
      const input = data.inputs.includes(matrix.key);
      const button = make("button", {
        type: "button",
        name: matrix.key,
        title: `${matrix.formula}\n${matrix.title}${input ? "\nThe picked cell draws on this matrix." : ""}`,
        ariaLabel: `${matrix.symbol}: ${matrix.title}`,
        ariaCurrent: String(matrix.key === data.current),
        className: input ? "input" : "",
        onclick: () => sender(component)(matrix.key),
      }, picture(matrix), math(matrix.symbol));
      groups.set(matrix.group, [...(groups.get(matrix.group) ?? []), button]);
      return button;
    });
    Object.assign(root, { className: "root chain", role: "toolbar", ariaLabel: "The chain of matrices" });
    root.replaceChildren(...[...groups].map(([name, members]) =>
      make("div", { role: "group", ariaLabel: name, style: `flex-grow: ${members.length}; max-width: ${members.length * 4.5}rem` },
        make("p", { ariaHidden: "true" }, name), make("div", {}, members))));
    rove([buttons], buttons.find((button) => button.name === data.current));
  });
}
