// A map of objects that can be zoomed, pointed at and clicked. map-paint.js, which comes first, draws it.
const maps = new WeakMap();
const MOST_ZOOM = 30;
const WHOLE = { zoom: 1, x: 0.5, y: 0.5 };

function themeOf(map) {
  const style = getComputedStyle(map.stage);
  return { ink: style.color, paper: style.backgroundColor, font: style.fontFamily };
}

// Gives every object and caption a place `u`, `v` from 0 to 1 in the whole stage, which it fills.
function fit(map) {
  const { data, box } = map;
  // The map's longest direction is x, so on an upright stage it is turned.
  const axes = box.height > box.width ? ["y", "x"] : ["x", "y"];
  const margins = data.id.length <= FEW ? [Math.min(130, box.width / 6), box.height / 7] : [26, 26];
  const spans = axes.map((axis) => [Math.min(...data[axis]), Math.max(...data[axis])]);
  const sizes = [box.width, box.height];
  const scales = spans.map(([low, high], side) => (sizes[side] - 2 * margins[side]) / (high - low || 1e-9));
  const place = (at) => {
    const [u, v] = axes.map((axis, side) => {
      const scale = Math.min(scales[side], 1.6 * scales[1 - side]);
      return ((at[axis] - (spans[side][0] + spans[side][1]) / 2) * scale) / sizes[side];
    });
    return { u: 0.5 + u, v: 0.5 - v };
  };
  map.regions = data.regions.map((region) => ({ ...region, ...place(region) }));
  map.points = data.id.map((id, row) => ({
    id,
    ...Object.fromEntries(["name", "size", "nearest", "region", "entry"].map((key) => [key, data[key][row]])),
    colour: data.legend[data.entry[row]].colour,
    ...place({ x: data.x[row], y: data.y[row] }),
  }));
  map.marked = map.points.filter((point) => data.marked.includes(point.id));
}

function draw(map) {
  const { view, box, points } = map;
  for (const one of [...points, ...map.regions]) {
    one.x = box.width * (0.5 + (one.u - view.x) * view.zoom);
    one.y = box.height * (0.5 + (one.v - view.y) * view.zoom);
  }
  const whole = Math.sqrt((box.width * box.height) / points.length);
  const radius = Math.max(1.6, Math.min(10, 0.19 * whole * view.zoom ** 0.45));
  const lit = map.pointedEntry ?? map.chosenEntry;
  map.spacing = whole * view.zoom;
  for (const point of points) Object.assign(point, { radius: radius * point.size, faded: lit != null && point.entry !== lit });
  paintMap(map, themeOf(map));
  map.pins.replaceChildren(...map.marked.map((point) => {
    const pin = Object.assign(document.createElement("div"), { className: "pin" });
    pin.style.cssText = `left: ${point.x}px; top: ${point.y}px; --size: ${2 * point.radius + 9}px`;
    return pin;
  }));
  map.stage.classList.toggle("zoomed", view.zoom > 1);
  map.whole.disabled = view.zoom === 1 && map.chosenEntry == null;
  point(map);
}

function redraw(map) {
  cancelAnimationFrame(map.frame);
  map.frame = requestAnimationFrame(() => map.points && draw(map));
}

function look(map, { zoom, x, y }) {
  zoom = Math.max(1, Math.min(MOST_ZOOM, zoom));
  const within = (value) => Math.max(0.5 / zoom ** 2, Math.min(1 - 0.5 / zoom ** 2, value));
  map.view = { zoom, x: within(x), y: within(y) };
  redraw(map);
}

// Zooms so that what is at the pixel `at` stays there.
function zoomBy(map, factor, at = { x: map.box.width / 2, y: map.box.height / 2 }) {
  const { view, box } = map;
  const zoom = Math.max(1, Math.min(MOST_ZOOM, view.zoom * factor));
  const shift = 1 / view.zoom - 1 / zoom;
  look(map, { zoom, x: view.x + (at.x / box.width - 0.5) * shift, y: view.y + (at.y / box.height - 0.5) * shift });
}

// Brings some objects into sight, but for a few strays.
function lookAt(map, points, most) {
  const [[left, right], [top, bottom]] = ["u", "v"].map((axis) => {
    const values = points.map((one) => one[axis]).sort((one, other) => one - other);
    const strays = Math.floor(values.length / 15);
    return [values[strays], values.at(-1 - strays)];
  });
  const zoom = map.points.length <= FEW ? 1 : Math.min(most, 0.75 / Math.max(right - left, bottom - top));
  look(map, { zoom, x: (left + right) / 2, y: (top + bottom) / 2 });
}

function objectAt(map, at, reach) {
  const distance = (one) => Math.hypot(one.x - at.x, one.y - at.y);
  return map.points
    .filter((one) => !one.faded && distance(one) < one.radius + reach)
    .sort((one, other) => distance(one) - distance(other))[0];
}

function point(map, found, touch) {
  map.pointed = found;
  paintHover(map, themeOf(map), found);
  map.stage.classList.toggle("pointing", Boolean(found));
  map.tip.hidden = !found;
  if (!found) return;
  const [name, about, hint] = map.tip.children;
  const { regions, legend } = map.data;
  name.textContent = cut(found.name, 160);
  about.textContent = [...new Set([regions[found.region].name, legend[found.entry].name])].map((one) => cut(one, 90)).join("\n");
  hint.textContent = `${touch ? "Tap again" : "Click"} to open its ranking`;
  const { offsetWidth: width, offsetHeight: height } = map.tip;
  const above = found.y - found.radius - height - 12;
  map.tip.style.left = `${Math.max(4, Math.min(map.box.width - width - 4, found.x - width / 2))}px`;
  map.tip.style.top = `${above > 0 ? above : found.y + found.radius + 16}px`;
}

function choose(map, entry) {
  map.chosenEntry = entry;
  map.legend.querySelectorAll("button").forEach((button, index) => (button.ariaPressed = String(index === entry)));
  if (entry == null) look(map, WHOLE);
  else lookAt(map, map.points.filter((one) => one.entry === entry), 6);
}

function fillLegend(map) {
  map.legend.replaceChildren(...map.data.legend.map((entry, index) => {
    const item = document.createElement("li");
    const button = Object.assign(item.appendChild(document.createElement("button")), { title: entry.name, ariaPressed: "false" });
    button.style.setProperty("--colour", entry.colour);
    for (const [className, textContent] of [["name", entry.name], ["count", entry.count.toLocaleString("en")]]) {
      button.append(Object.assign(document.createElement("span"), { className, textContent }));
    }
    const pointAt = (entry) => (event) => {
      map.pointedEntry = event.pointerType === "mouse" ? entry : null;
      redraw(map);
    };
    Object.assign(button, { onpointerenter: pointAt(index), onpointerleave: pointAt(null) });
    button.onclick = () => choose(map, map.chosenEntry === index ? null : index);
    return item;
  }));
}

function listen(map) {
  const { stage } = map;
  const held = new Map();
  let travelled = 0;
  const where = (event) => {
    const { left, top } = map.picture.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  stage.onpointerdown = (event) => {
    if (event.button || event.target.closest("button")) return;
    travelled = held.size ? Infinity : 0;
    held.set(event.pointerId, where(event));
    stage.setPointerCapture(event.pointerId);
  };
  stage.onpointermove = (event) => {
    const [at, before] = [where(event), held.get(event.pointerId)];
    if (!before) return point(map, event.target.closest("button") ? undefined : objectAt(map, at, 7));
    held.set(event.pointerId, at);
    travelled += Math.hypot(at.x - before.x, at.y - before.y);
    const other = [...held.values()].find((one) => one !== at);
    const span = (one) => Math.hypot(one.x - other.x, one.y - other.y) || 1;
    if (other) return zoomBy(map, span(at) / span(before), other);
    if (travelled < 6) return;
    const { view: { zoom, x, y }, box } = map;
    look(map, { zoom, x: x - (at.x - before.x) / box.width / zoom, y: y - (at.y - before.y) / box.height / zoom });
  };
  stage.onpointerup = (event) => {
    if (!held.delete(event.pointerId) || travelled >= 6) return;
    const touch = event.pointerType === "touch";
    const found = objectAt(map, where(event), touch ? 16 : 7);
    // A finger cannot hover, so its first tap only names the object.
    if (found && (!touch || found === map.pointed)) map.report("opened", found.id);
    else point(map, found, touch);
  };
  stage.onpointercancel = (event) => held.delete(event.pointerId);
  stage.onpointerleave = (event) => event.pointerType === "mouse" && point(map);
  stage.addEventListener("wheel", (event) => {
    // With the whole map in sight, the wheel scrolls the page down as it does elsewhere.
    if (map.view.zoom === 1 && (event.deltaY >= 0 || !(map.data.fills || event.ctrlKey))) return;
    event.preventDefault();
    zoomBy(map, Math.exp(-Math.max(-0.4, Math.min(0.4, event.deltaY * (event.ctrlKey || event.deltaMode ? 0.02 : 0.003)))), where(event));
  }, { passive: false });
  for (const button of stage.querySelectorAll("[data-zoom]")) button.onclick = () => zoomBy(map, Number(button.dataset.zoom));
  map.whole.onclick = () => choose(map, null);
}

function measure(map) {
  map.box = { width: map.stage.clientWidth, height: map.stage.clientHeight };
  if (!map.box.width) return;
  fit(map);
  redraw(map);
}

function mount(parent) {
  const parts = ["stage", "glow", "picture", "overlay", "pins", "tip", "whole", "legend"];
  const map = Object.fromEntries(parts.map((name) => [name, parent.querySelector(`.${name}`)]));
  map.view = WHOLE;
  map.holds = ({ x, y }) => x > -9 && y > -9 && x < map.box.width + 9 && y < map.box.height + 9;
  listen(map);
  map.observer = new ResizeObserver(() => measure(map));
  document.fonts.ready.then(() => redraw(map));
  // A change of theme does not call this component again, but it does end the stage's transition.
  map.stage.ontransitionend = () => redraw(map);
  return map;
}

export default function ({ parentElement, data, setTriggerValue }) {
  if (!maps.has(parentElement)) maps.set(parentElement, mount(parentElement));
  const map = maps.get(parentElement);
  const before = map.data;
  const changed = (key) => JSON.stringify(before?.[key]) !== JSON.stringify(data[key]);
  Object.assign(map, { data, report: setTriggerValue });
  map.stage.parentElement.style.setProperty("--height", data.fills ? "clamp(24rem, 100vh - 17rem, 135vw)" : "22rem");
  map.picture.ariaLabel = data.description;
  measure(map);
  if (changed("legend") || changed("x")) {
    fillLegend(map);
    map.chosenEntry = map.pointedEntry = null;
  }
  if (changed("x")) look(map, WHOLE);
  else if (changed("marked") && map.marked?.length) {
    choose(map, null);
    lookAt(map, map.marked, 4);
  }
  map.observer.observe(map.stage);
  // Streamlit may also call this between two sets of data, while the map stays.
  return () => setTimeout(() => map.stage.isConnected || map.observer.disconnect());
}
