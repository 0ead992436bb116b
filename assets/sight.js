// Tells the server when its place on the page comes into sight, and when it leaves.
const observers = new WeakMap();

export default function ({ parentElement, data, setStateValue }) {
  const place = (parentElement.host ?? parentElement).closest(`.st-key-${data.container}`);
  observers.get(parentElement)?.disconnect();
  let told = data.seen;
  const observer = new IntersectionObserver((entries) => {
    const seen = entries.at(-1).isIntersecting;
    if (seen !== told && place.isConnected) setStateValue("seen", (told = seen));
  });
  observer.observe(place);
  observers.set(parentElement, observer);
}
