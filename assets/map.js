// A map of objects that can be zoomed, pointed at and clicked. map-paint.js, which comes first, draws it.
const maps = new WeakMap();
const MOST_ZOOM = 60;
const SETTLING_MS = 700;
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
  const margins = data.x.length <= FEW ? [Math.min(130, box.width / 6), box.height / 7] : [26, 26];
  const spans = axes.map((axis) => [Math.min, Math.max].map((end) => data[axis].reduce((one, other) => end(one, other))));
  const sizes = [box.width, box.height];
  const scales = spans.map(([low, high], side) => (sizes[side] - 2 * margins[side]) / (high - low || 1e-9));
  const place = (at) => {
    const [u, v] = axes.map((axis, side) => {
      const scale = Math.min(scales[side], 1.6 * scales[1 - side]);
      return ((at[axis] - (spans[side][0] + spans[side][1]) / 2) * scale) / sizes[side];
    });
    return { u: 0.5 + u, v: 0.5 - v };
  };
  map.regions = data.regions.map((region, index) => ({ ...region, index, ...place(region) }));
  map.regionsInOrder = map.regions.toSorted((one, other) => one.depth - other.depth || other.count - one.count);
  map.points = data.name.map((name, row) => {
    const { u, v } = place({ x: data.x[row], y: data.y[row] });
    const [size, nearest, entry] = [data.size[row], data.nearest[row], data.entry[row]];
    return { row, name, size, nearest, entry, colour: data.legend[entry].colour, u, v, x: 0.5, y: 0.5, radius: 0.5, faded: false };
  });
  map.largestFirst = map.points.toSorted((one, other) => other.size - one.size);
  [map.marked, map.matches] = [[...data.examples, ...data.counter_examples], data.matches].map((rows) => rows.map((row) => map.points[row]));
  fade(map);
}

const passes = (map, point) => map.data.passing?.[point.row] !== "0";

// Dims what a filter leaves out, and all but what is pointed at or selected.
function fade(map) {
  const { pointedEntry, selection } = map;
  const rows = selection && new Set(selection.rows);
  for (const point of map.points) {
    const lit = pointedEntry != null ? point.entry === pointedEntry : !rows || rows.has(point.row);
    point.faded = !lit || !passes(map, point);
  }
  redraw(map);
}

function draw(map) {
  const { view, box, points, earlier } = map;
  // A new draft of the same objects glides from the one before.
  const left = earlier ? Math.max(0, 1 - (performance.now() - earlier.time) / SETTLING_MS) ** 2 : 0;
  const whole = Math.sqrt((box.width * box.height) / points.length);
  const radius = Math.max(0.9, Math.min(10, 0.19 * whole * view.zoom ** 0.5));
  map.spacing = whole * view.zoom;
  const project = (one, from) => {
    one.x = box.width * (0.5 + (one.u + left * (from.u - one.u) - view.x) * view.zoom);
    one.y = box.height * (0.5 + (one.v + left * (from.v - one.v) - view.y) * view.zoom);
  };
  for (const region of map.regions) project(region, region);
  for (const one of points) {
    project(one, left ? earlier.points[one.row] : one);
    one.radius = radius * one.size;
  }
  paintMap(map, themeOf(map));
  map.pins.replaceChildren(...map.marked.map((point, index) => {
    const pin = Object.assign(document.createElement("div"), { className: index < map.data.examples.length ? "pin" : "pin unlike" });
    pin.style.cssText = `left: ${point.x}px; top: ${point.y}px; --size: ${2 * point.radius + 9}px`;
    return pin;
  }));
  map.stage.classList.toggle("zoomed", view.zoom > 1);
  map.whole.disabled = view.zoom === 1 && !map.selection;
  if (!map.tip.hidden) point(map);
  if (left) redraw(map);
  else map.earlier = null;
}

function redraw(map) {
  map.frame ||= requestAnimationFrame(() => {
    map.frame = 0;
    if (map.points) draw(map);
  });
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

// What is at a pixel: an object that is hit, or else a group's name, or else an object within `reach`.
function thingAt(map, at, reach) {
  let [found, least] = [undefined, reach];
  for (const one of map.points) {
    if (one.faded || Math.abs(one.x - at.x) > one.radius + reach) continue;
    const distance = Math.hypot(one.x - at.x, one.y - at.y) - one.radius;
    if (distance < least) [found, least] = [one, distance];
  }
  const covers = (box) => Math.abs(box.x - at.x) < box.width / 2 && Math.abs(box.y - at.y) < box.height / 2;
  const hit = least <= 0 && (found.radius > 5 || map.marked.includes(found));
  return (!hit && map.captions?.find(covers)) || found;
}

function sharesOf(region) {
  return region.shares.map(([part, share]) => `${cut(part, 60)}: ${share}%`).join("\n");
}

function point(map, found, touch) {
  if (found === map.pointed && map.tip.hidden === !found) return;
  map.pointed = found;
  const region = found?.region;
  paintHover(map, themeOf(map), region ? undefined : found);
  map.stage.classList.toggle("pointing", Boolean(found));
  map.tip.hidden = !found;
  if (!found) return;
  const [name, about, hint] = map.tip.children;
  const { regions, legend, levels } = map.data;
  const act = touch ? "Tap again" : "Click";
  if (region) {
    name.textContent = `A group of ${region.count.toLocaleString("en")}`;
    about.textContent = sharesOf(region) || "No one thing sets enough of them apart.";
    hint.textContent = `${act} to select it`;
  } else {
    name.textContent = cut(found.name, 160);
    about.textContent = [...new Set([regions[levels[0][found.row]].name, legend[found.entry].name])].map((one) => cut(one, 90)).join("\n");
    hint.textContent = `${act} to open its ranking`;
  }
  const { offsetWidth: width, offsetHeight: height } = map.tip;
  const radius = found.radius ?? found.height / 2;
  const above = found.y - radius - height - 12;
  map.tip.style.left = `${Math.max(4, Math.min(map.box.width - width - 4, found.x - width / 2))}px`;
  map.tip.style.top = `${above > 0 ? above : found.y + radius + 16}px`;
}

// Selects the objects that pass `test`, or nothing. `entry` is theirs in the legend, if they have one.
function select(map, test, title = "", entry = null) {
  const rows = test ? map.points.filter((one) => test(one) && passes(map, one)).map((one) => one.row) : [];
  const before = map.selection;
  map.selection = rows.length ? { token: map.data.token, title, rows, entry } : null;
  map.legend.querySelectorAll("button").forEach((button, index) => (button.ariaPressed = String(index === map.selection?.entry)));
  fade(map);
  if (map.data.fills && (before || map.selection)) map.keep("selection", map.selection);
}

function choose(map, test, title, entry) {
  select(map, test, title, entry);
  if (map.selection) lookAt(map, map.selection.rows.map((row) => map.points[row]), 4 + Math.sqrt(map.points.length) / 20);
  else look(map, WHOLE);
}

function encloses(outline, { x, y }) {
  let inside = false;
  outline.forEach((one, index) => {
    const other = outline.at(index - 1);
    if (one.y > y !== other.y > y && x < one.x + ((y - one.y) * (other.x - one.x)) / (other.y - one.y)) inside = !inside;
  });
  return inside;
}

function setDrawing(map, drawing) {
  map.draws.ariaPressed = String(drawing);
  map.stage.classList.toggle("drawing", drawing);
}

function endLasso(map, completed) {
  const outline = map.lasso;
  map.lasso = null;
  setDrawing(map, false);
  paintHover(map, themeOf(map));
  if (completed) select(map, (one) => map.holds(one) && encloses(outline, one));
}

function fillLegend(map) {
  const groups = new Map(map.data.regions.filter((region) => !region.depth).map((region) => [region.name, region]));
  map.legend.replaceChildren(...map.data.legend.map((entry, index) => {
    const item = document.createElement("li");
    const title = (groups.has(entry.name) && sharesOf(groups.get(entry.name))) || entry.name;
    const button = Object.assign(item.appendChild(document.createElement("button")), { title, ariaPressed: "false" });
    button.style.setProperty("--colour", entry.colour);
    for (const [className, textContent] of [["name", entry.name], ["count", entry.count.toLocaleString("en")]]) {
      button.append(Object.assign(document.createElement("span"), { className, textContent }));
    }
    const pointAt = (entry) => (event) => {
      map.pointedEntry = event.pointerType === "mouse" ? entry : null;
      fade(map);
    };
    Object.assign(button, { onpointerenter: pointAt(index), onpointerleave: pointAt(null) });
    button.onclick = () => (map.selection?.entry === index ? choose(map) : choose(map, (one) => one.entry === index, entry.name, index));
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
    stage.setPointerCapture(event.pointerId);
    if (map.data.fills && (event.shiftKey || map.draws.ariaPressed === "true")) {
      point(map);
      map.lasso = [where(event)];
      return;
    }
    travelled = held.size ? Infinity : 0;
    held.set(event.pointerId, where(event));
  };
  stage.onpointermove = (event) => {
    const [at, before] = [where(event), held.get(event.pointerId)];
    if (map.lasso) {
      if (Math.hypot(at.x - map.lasso.at(-1).x, at.y - map.lasso.at(-1).y) > 5) map.lasso.push(at);
      return paintLasso(map, themeOf(map));
    }
    const idle = event.target.closest("button") || map.draws.ariaPressed === "true";
    if (!before) return point(map, idle ? undefined : thingAt(map, at, 7));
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
    if (map.lasso) return endLasso(map, true);
    if (!held.delete(event.pointerId) || travelled >= 6) return;
    const touch = event.pointerType === "touch";
    const found = thingAt(map, where(event), touch ? 16 : 7);
    // A finger cannot hover, so its first tap only names the object.
    if (!found || (touch && found !== map.pointed)) return point(map, found, touch);
    const { region } = found;
    if (region) choose(map, (one) => map.data.levels[region.depth][one.row] === region.index, region.name);
    else map.report("opened", { token: map.data.token, row: found.row });
  };
  stage.onpointercancel = (event) => (map.lasso ? endLasso(map, false) : held.delete(event.pointerId));
  stage.onpointerleave = (event) => event.pointerType === "mouse" && point(map);
  stage.addEventListener("wheel", (event) => {
    // With the whole map in sight, the wheel scrolls the page down as it does elsewhere.
    if (map.view.zoom === 1 && (event.deltaY >= 0 || !(map.data.fills || event.ctrlKey))) return;
    event.preventDefault();
    zoomBy(map, Math.exp(-Math.max(-0.4, Math.min(0.4, event.deltaY * (event.ctrlKey || event.deltaMode ? 0.02 : 0.003)))), where(event));
  }, { passive: false });
  for (const button of stage.querySelectorAll("[data-zoom]")) button.onclick = () => zoomBy(map, Number(button.dataset.zoom));
  map.whole.onclick = () => choose(map);
  map.draws.onclick = () => setDrawing(map, map.draws.ariaPressed !== "true");
}

function measure(map) {
  map.box = { width: map.stage.clientWidth, height: map.stage.clientHeight };
  if (!map.box.width) return;
  fit(map);
}

function mount(parent) {
  const parts = ["stage", "glow", "picture", "overlay", "pins", "tip", "whole", "draws", "legend"];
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

export default function ({ parentElement, data, setStateValue, setTriggerValue }) {
  if (!maps.has(parentElement)) maps.set(parentElement, mount(parentElement));
  const map = maps.get(parentElement);
  const before = map.data;
  const changed = (key) => JSON.stringify(before?.[key]) !== JSON.stringify(data[key]);
  const settles = changed("token") && !changed("name") && !matchMedia("(prefers-reduced-motion)").matches;
  if (changed("token")) map.earlier = settles && map.points ? { points: map.points, time: performance.now() } : null;
  Object.assign(map, { data, report: setTriggerValue, keep: setStateValue });
  map.stage.parentElement.style.setProperty("--height", data.fills ? "clamp(24rem, 100vh - 19rem, 135vw)" : "22rem");
  map.picture.ariaLabel = data.description;
  map.draws.hidden = !data.fills;
  const anew = changed("legend") || changed("token");
  if (anew) {
    fillLegend(map);
    map.pointedEntry = null;
  }
  measure(map);
  // The page's copy of a selection outlasts a map that was off screen for a while.
  if (!before && data.selected) map.keep("selection", null);
  if (anew && map.points) select(map);
  if (changed("name")) look(map, WHOLE);
  else if (changed("examples") && map.marked?.length) {
    select(map);
    lookAt(map, map.marked, 4);
  }
  map.observer.observe(map.stage);
  // Streamlit may also call this between two sets of data, while the map stays.
  return () => setTimeout(() => map.stage.isConnected || map.observer.disconnect());
}
