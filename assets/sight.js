// Tells the server when its place on the page comes into sight, and when it leaves.
//
// Of two messages that fall together, Streamlit reruns only one's fragment. So this one is repeated until the
// server has heard it, and leaving, which often comes with a click elsewhere, is told only once the hand has rested.
const PAUSE = 1500;
const HAND = ["pointermove", "pointerdown", "pointerup", "keydown"];
const stops = new WeakMap();

export default function ({ parentElement, data, setStateValue }) {
  const place = (parentElement.host ?? parentElement).closest(`.st-key-${data.container}`);
  let later;
  let moved = 0;
  const notice = () => (moved = Date.now());
  const tell = (seen) => {
    if (!place.isConnected) return;
    if (seen || Date.now() - moved >= PAUSE) setStateValue("sight", { seen, at: Date.now() });
    later = setTimeout(tell, PAUSE, seen);
  };
  const observer = new IntersectionObserver((entries) => {
    const seen = entries.at(-1).isIntersecting;
    clearTimeout(later);
    if (seen !== data.seen) later = setTimeout(tell, seen ? 0 : PAUSE, seen);
  });
  stops.get(parentElement)?.();
  stops.set(parentElement, () => {
    observer.disconnect();
    clearTimeout(later);
    for (const kind of HAND) document.removeEventListener(kind, notice, true);
  });
  for (const kind of HAND) document.addEventListener(kind, notice, true);
  observer.observe(place);
}
