// A short tour of the Similarity page. Only a click starts it, and the page stays usable under it.
const STOPS = [
  [".st-key-pick-source", "Choose what to ask about. Type a part of any name, and add more examples if you like."],
  [".smss-view .nearest", "These are most like it, each with what the two share. Click one to compare them, or + for more like it."],
  [".smss-view .controls", "Drag a slider to change what counts. The heatmap and the ranking follow your hand."],
  [".st-key-explanation .smss-heading", "Here is why the pair scores as it does, link by link."],
];

function startTour() {
  const make = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const app = document.querySelector(".stApp");
  app.querySelector(".smss-tour")?.end();
  const ring = make(app, "div", { className: "smss-tour-ring", hidden: true });
  const card = make(app, "section", { className: "smss-tour", ariaLabel: "Tour", hidden: true });
  const words = make(card, "p", { ariaLive: "polite" });
  const footer = make(card, "footer");
  const count = make(footer, "small");
  let [stop, shown] = [0, -1];

  const escaped = ({ key }) => key === "Escape" && card.end();
  card.end = () => {
    ring.remove();
    card.remove();
    removeEventListener("keydown", escaped);
  };
  addEventListener("keydown", escaped);
  make(footer, "button", { textContent: "Skip the tour", onclick: card.end });
  const next = make(footer, "button", { onclick: () => (++stop < STOPS.length ? 0 : card.end()) });

  // Reruns replace and move the controls, so the place is looked up for each frame.
  (function follow() {
    if (!card.isConnected) return;
    const here = location.pathname.endsWith("/similarity");
    if (shown >= 0 && !here) return card.end();
    requestAnimationFrame(follow);
    const control = here && document.querySelector(".smss-view") && document.querySelector(STOPS[stop][0]);
    if (!control) return;
    if (shown !== stop) {
      shown = stop;
      ring.hidden = card.hidden = false;
      words.textContent = STOPS[stop][1];
      count.textContent = `${stop + 1} of ${STOPS.length}`;
      next.textContent = stop + 1 < STOPS.length ? "Next" : "Done";
      control.scrollIntoView({ block: stop + 1 < STOPS.length ? "nearest" : "center" });
      next.focus({ preventScroll: true });
    }
    const box = control.getBoundingClientRect();
    const put = (part, sides) => Object.entries(sides).forEach(([side, at]) => (part.style[side] = `${at}px`));
    const within = (at, size, room) => Math.max(8, Math.min(at, room - size - 8));
    put(ring, { left: box.left - 5, top: box.top - 5, width: box.width + 10, height: box.height + 10 });
    const [width, height] = [card.offsetWidth, card.offsetHeight];
    const beside = box.bottom + height + 24 > innerHeight && box.left > width + 24;
    // The last stop is a heading, and what it heads must stay in sight.
    const above = stop + 1 === STOPS.length;
    put(card, {
      left: within(beside ? box.left - width - 16 : box.left, width, innerWidth),
      top: within(above ? box.top - height - 16 : beside ? box.top : box.bottom + 16, height, innerHeight),
    });
  })();
}

function offerTour() {
  addEventListener("click", ({ target }) => target.closest?.('[class*="st-key-tour"] button') && startTour(), true);
}

