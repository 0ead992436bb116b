// Paints a map: a glow where objects crowd, lines to their nearest, the objects, and the names that fit.
const SEPARATOR = " · ";
const FEW = 40;
const GLOW_SCALE = 4;

function cut(words, most) {
  const letters = [...words.replace(/\s+/g, " ")];
  return letters.length <= most ? letters.join("") : `${letters.slice(0, most - 1).join("").trimEnd()}…`;
}

function prepare(canvas, { width, height }, scale) {
  [canvas.width, canvas.height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  const pen = canvas.getContext("2d");
  pen.scale(scale, scale);
  pen.lineJoin = "round";
  return pen;
}

function disc(pen, { x, y }, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

function arc(pen, from, to) {
  // The way there and the way back are one line.
  const bend = from.id < to.id ? 0.15 : -0.15;
  pen.moveTo(from.x, from.y);
  pen.quadraticCurveTo(
    (from.x + to.x) / 2 + bend * (to.y - from.y), (from.y + to.y) / 2 - bend * (to.x - from.x), to.x, to.y,
  );
}

function paintGlow(map, shown) {
  const pen = prepare(map.glow, map.box, 1 / GLOW_SCALE);
  const count = map.points.length;
  const reach = Math.min(70, map.box.width / 9, (count <= FEW ? 0.3 : 0.9) * map.spacing + 4);
  pen.globalAlpha = count <= FEW ? 0.22 : Math.min(0.3, 3.5 / Math.sqrt(count));
  for (const point of shown.filter((one) => !one.faded)) {
    pen.fillStyle = point.colour;
    disc(pen, point, reach);
    pen.fill();
    if (count > FEW) continue;
    // A few objects lie too far apart for their glows to meet.
    Object.assign(pen, { strokeStyle: point.colour, lineWidth: 1.5 * reach, lineCap: "round" });
    pen.beginPath();
    for (const other of point.nearest.map((row) => map.points[row])) {
      if (other.colour === point.colour && other.region === point.region) arc(pen, point, other);
    }
    pen.stroke();
  }
}

function paintLines(pen, map, shown) {
  const few = map.points.length <= FEW;
  pen.lineWidth = few ? 1.6 : 0.7;
  pen.globalAlpha = few ? 0.4 : 0.2;
  for (const colour of new Set(shown.map((one) => one.colour))) {
    pen.strokeStyle = colour;
    pen.beginPath();
    for (const point of shown.filter((one) => !one.faded && one.colour === colour)) {
      for (const other of point.nearest.slice(0, 2).map((row) => map.points[row])) {
        // Long lines would cover the map in a haze. They show when their object is pointed at.
        if (few || Math.hypot(other.x - point.x, other.y - point.y) < 7 * map.spacing) arc(pen, point, other);
      }
    }
    pen.stroke();
  }
}

function paintObjects(pen, theme, shown) {
  pen.strokeStyle = theme.paper;
  pen.lineWidth = 0.7;
  for (const point of shown) {
    pen.globalAlpha = point.faded ? 0.12 : 0.92;
    pen.fillStyle = point.colour;
    disc(pen, point, point.radius);
    pen.fill();
    pen.stroke();
  }
  pen.globalAlpha = 1;
}

// Writes some centred lines at the first of `spots` where they cover no earlier text. A spot is [x, y] of their middle.
function writer(pen, map, theme, taken) {
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  const font = (line) => (pen.font = `${line.weight} ${line.size}px ${theme.font}`);
  return (lines, spots, gap) => {
    const width = Math.max(...lines.map((line) => font(line) && pen.measureText(line.words).width));
    const height = lines.reduce((sum, line) => sum + 1.12 * line.size, 0);
    const within = (value, size, room) => Math.max(size / 2 + 4, Math.min(room - size / 2 - 4, value));
    const box = spots(height)
      .map(([x, y]) => ({ x: within(x, width, map.box.width), y: within(y, height, map.box.height), width, height }))
      .find((one) => taken.every((other) =>
        Math.abs(one.x - other.x) > (width + other.width) / 2 + gap
        || Math.abs(one.y - other.y) > (height + other.height) / 2 + gap / 2));
    if (!box) return false;
    taken.push(box);
    let top = box.y - height / 2;
    for (const line of lines) {
      font(line);
      Object.assign(pen, { strokeStyle: theme.paper, lineWidth: 4, globalAlpha: 0.82 });
      pen.strokeText(line.words, box.x, top + 0.56 * line.size);
      Object.assign(pen, { fillStyle: theme.ink, globalAlpha: line.alpha ?? 1 });
      pen.fillText(line.words, box.x, top + 0.56 * line.size);
      top += 1.12 * line.size;
    }
    pen.globalAlpha = 1;
    return true;
  };
}

function nameObject(write, point, style, gap) {
  const spots = (height) => [-1, 1].map((side) => [point.x, point.y + side * (point.radius + height / 2 + 3)]);
  return write([{ words: cut(point.name, 28), ...style }], spots, gap);
}

function nameRegions(write, map, shown) {
  const largest = Math.max(...map.regions.map((region) => region.count));
  const lit = new Set(shown.filter((one) => !one.faded).map((one) => one.region));
  const small = map.box.width < 520;
  map.regions.forEach((region, index) => {
    if (!lit.has(index) || !map.holds(region)) return;
    const [first, ...rest] = region.name.split(SEPARATOR);
    const size = (small ? 12 : 13) + (small ? 3 : 6) * Math.sqrt(region.count / largest);
    const lines = [{ words: cut(first, 28), weight: 700, size }];
    const more = { words: rest.map((part) => cut(part, 20)).join(SEPARATOR), weight: 500, size: Math.max(11, 0.72 * size) };
    const spots = (height) => [0, -0.6, 0.6, -1.2, 1.2].map((shift) => [region.x, region.y + shift * height]);
    if (!(rest.length && write([...lines, more], spots, 4))) write(lines, spots, 4);
  });
}

function paintNames(pen, map, theme, shown) {
  const few = map.points.length <= FEW;
  const named = shown.filter((one) => !one.faded).sort((one, other) => other.size - one.size);
  const around = (point) => ({ x: point.x, y: point.y, width: 2 * point.radius, height: 2 * point.radius });
  const write = writer(pen, map, theme, (few ? shown : map.marked).map(around));
  for (const point of map.marked.filter(map.holds)) nameObject(write, point, { weight: 700, size: 13 }, 0);
  const others = named.filter((one) => !map.marked.includes(one));
  if (few) for (const point of others) nameObject(write, point, { weight: 400, size: 13 }, 0);
  nameRegions(write, map, shown);
  if (few) return;
  // The fewer objects are in sight, the closer their names may stand.
  const gap = Math.min(46, 4 + named.length / 25);
  for (const point of others.slice(0, 300)) nameObject(write, point, { weight: 400, size: 11, alpha: 0.8 }, gap);
}

function paintMap(map, theme) {
  const shown = map.points.filter(map.holds);
  const pen = prepare(map.picture, map.box, devicePixelRatio);
  paintGlow(map, shown);
  paintLines(pen, map, shown);
  paintObjects(pen, theme, shown);
  paintNames(pen, map, theme, shown);
}

// The object under the pointer, with lines to its nearest. It has a canvas of its own, so that it is quick.
function paintHover(map, theme, point) {
  const pen = prepare(map.overlay, map.box, devicePixelRatio);
  if (!point) return;
  const others = point.nearest.map((row) => map.points[row]);
  Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 1.3 });
  pen.beginPath();
  for (const other of others) arc(pen, point, other);
  pen.stroke();
  for (const one of [...others, point]) {
    pen.fillStyle = one.colour;
    disc(pen, one, one.radius + (one === point ? 2.5 : 1));
    pen.fill();
    pen.stroke();
  }
}
