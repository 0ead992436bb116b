// Helpers that the Matrices page puts before each of its components. Text only ever becomes text nodes.

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter((child) => child));
  return element;
}

const LOWERED = "₀₁₂₃₄₅₆₇₈₉′";
const RAISED = { plain: "0123456789−T", raised: "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ" };

// Fonts draw bars, hats and small digits unevenly, so a formula's are rebuilt from ordinary letters.
function math(formula) {
  const pieces = formula.split(/(.[\u0302\u0304]|[₀-₉][₀-₉′]*|[⁰¹²³⁴-⁹⁻ᵀ]+)/u).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece.endsWith("\u0304")) return make("span", { className: "bar" }, piece[0]);
    if (piece.endsWith("\u0302")) return make("span", { className: "hat" }, piece[0]);
    if (LOWERED.includes(piece[0])) return make("sub", {}, piece.replace(/[₀-₉]/g, (digit) => LOWERED.indexOf(digit)));
    return make("sup", {}, [...piece].map((sign) => RAISED.plain[RAISED.raised.indexOf(sign)]).join(""));
  });
  return make("span", { className: "math" }, pieces);
}

// The stamp tells Python what was on the screen, since a newer drawing may be on its way.
function sender({ data, setTriggerValue }) {
  return (message) => setTriggerValue("clicked", { stamp: data.stamp, message });
}

// Draw again only if the data is new, and keep the keyboard's place.
function redraw({ parentElement, data }, draw) {
  const root = parentElement.querySelector(".root");
  const drawn = JSON.stringify(data);
  if (root.drawn === drawn) return;
  root.drawn = drawn;
  const focused = root.getRootNode().activeElement;
  draw(root);
  if (!focused || focused.isConnected) return;
  const buttons = [...root.querySelectorAll("button")];
  const same = buttons.find((button) => button.name === focused.name);
  (same ?? buttons.find((button) => !button.closest("nav")) ?? buttons.at(-1))?.focus({ preventScroll: true });
}

// One Tab stop for a grid of buttons; the arrow keys, Home and End move within it.
function rove(rows, start) {
  const all = rows.flat();
  const rest = (chosen) => all.forEach((button) => (button.tabIndex = button === chosen ? 0 : -1));
  rest(start ?? all[0]);
  rows.forEach((buttons, row) => buttons.forEach((button, column) => {
    button.onfocus = () => rest(button);
    button.onkeydown = (event) => {
      const line = rows.length === 1;
      const moves = {
        ArrowLeft: buttons[column - 1],
        ArrowRight: buttons[column + 1],
        ArrowUp: line ? buttons[column - 1] : rows[row - 1]?.[column],
        ArrowDown: line ? buttons[column + 1] : rows[row + 1]?.[column],
        Home: buttons[0],
        End: buttons.at(-1),
      };
      if (!(event.key in moves)) return;
      event.preventDefault();
      moves[event.key]?.focus();
    };
  }));
}
