// Paints a map: a glow where objects crowd, lines to their nearest, the objects, and the names that fit.
const SEPARATOR = " · ";
const FEW = 40;
const GLOW_SCALE = 4;
// With more objects in sight, their pixels are set directly. A canvas draws too few circles in a frame.
const CROWD = 900;
const MOST_NAMED = 120;

function cut(words, most) {
  const letters = [...words.replace(/\s+/g, " ")];
  return letters.length <= most ? letters.join("") : `${letters.slice(0, most - 1).join("").trimEnd()}…`;
}

function prepare(canvas, { width, height }, scale) {
  const [across, down] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const pen = canvas.getContext("2d");
  pen.reset();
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
  const bend = from.row < to.row ? 0.15 : -0.15;
  pen.moveTo(from.x, from.y);
  pen.quadraticCurveTo(
    (from.x + to.x) / 2 + bend * (to.y - from.y), (from.y + to.y) / 2 - bend * (to.x - from.x), to.x, to.y,
  );
}

const groupOf = (map, point) => map.data.levels[0][point.row];

function paintGlow(map, shown) {
  const pen = prepare(map.glow, map.box, 1 / GLOW_SCALE);
  const count = map.points.length;
  // A crowd is its own glow.
  map.glow.hidden = shown.length > CROWD;
  if (map.glow.hidden) return;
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
      if (other.colour === point.colour && groupOf(map, other) === groupOf(map, point)) arc(pen, point, other);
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

// For each pixel of a disc: its offset in an image `width` wide, and how much of it is covered, up to 256.
function stamp(radius, width, opacity) {
  const cells = [];
  const reach = Math.ceil(radius);
  for (let down = -reach; down <= reach; down++) {
    for (let across = -reach; across <= reach; across++) {
      const cover = Math.min(1, radius + 0.5 - Math.hypot(across, down));
      if (cover > 0.1) cells.push(down * width + across, Math.round(256 * opacity * cover));
    }
  }
  return Int32Array.from(cells);
}

function paintCrowd(pen, map, theme, shown) {
  const pixelOf = (colour) => {
    pen.fillStyle = colour;
    const value = parseInt(pen.fillStyle.slice(1), 16);
    return 0xff000000 | ((value & 0xff) << 16) | (value & 0xff00) | (value >> 16);
  };
  // A margin holds the discs that cross the edge.
  const margin = Math.ceil(devicePixelRatio * 40);
  const [width, height] = [pen.canvas.width + 2 * margin, pen.canvas.height + 2 * margin];
  if (map.image?.width !== width || map.image.height !== height) map.image = new ImageData(width, height);
  const pixels = new Int32Array(map.image.data.buffer).fill(pixelOf(theme.paper));
  const colours = map.data.legend.map((entry) => pixelOf(entry.colour));
  const scale = devicePixelRatio;
  for (const faded of [true, false]) {
    const stamps = [];
    for (const point of shown) {
      if (point.faded !== faded) continue;
      const quarters = Math.round(4 * scale * point.radius);
      const cells = (stamps[quarters] ??= stamp(quarters / 4, width, faded ? 0.09 : 0.85));
      const centre = (Math.floor(point.y * scale) + margin) * width + Math.floor(point.x * scale) + margin;
      // Red and blue are mixed in one product, and green in another.
      const [outer, green] = [colours[point.entry] & 0xff00ff, colours[point.entry] & 0xff00];
      for (let cell = 0; cell < cells.length; cell += 2) {
        const at = centre + cells[cell];
        const cover = cells[cell + 1];
        const under = pixels[at];
        pixels[at] = 0xff000000
          | (((Math.imul(outer, cover) + Math.imul(under & 0xff00ff, 256 - cover)) >>> 8) & 0xff00ff)
          | (((green * cover + (under & 0xff00) * (256 - cover)) >>> 8) & 0xff00);
      }
    }
  }
  pen.putImageData(map.image, -margin, -margin);
}

function paintMatches(pen, map, theme) {
  Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 1.2 });
  for (const point of map.matches) {
    disc(pen, point, point.radius + 2);
    pen.stroke();
  }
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
    if (!box) return null;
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
    return box;
  };
}

function nameObject(write, point, style, gap) {
  const spots = (height) => [-1, 1].map((side) => [point.x, point.y + side * (point.radius + height / 2 + 3)]);
  return write([{ words: cut(point.name, 28), ...style }], spots, gap);
}

// The groups' names, and those of the smaller groups that the zoom has made large enough.
function nameRegions(write, map, lit) {
  const largest = map.regions.reduce((most, region) => Math.max(most, region.count), 1);
  const litCounts = new Int32Array(map.regions.length + 1);
  for (const level of map.data.levels) for (const point of lit) litCounts[level[point.row] + 1]++;
  const small = map.box.width < 520;
  const roomy = (region) => !region.depth
    || (map.view.zoom > 1.5 ** region.depth && Math.sqrt(region.count) * map.spacing > 70 + 30 * region.depth);
  const wanted = map.regionsInOrder.filter((one) => map.holds(one) && roomy(one) && litCounts[one.index + 1] > one.count / 20);
  map.captions = wanted.slice(0, MOST_NAMED).flatMap((region) => {
    const [first, ...rest] = region.name.replace(/^Mixed: (.+?)(?:, |$)/, `some $1${SEPARATOR}`).split(SEPARATOR).filter(Boolean);
    const size = region.depth ? 13.5 - region.depth : (small ? 12 : 13) + (small ? 3 : 6) * Math.sqrt(region.count / largest);
    const lines = [{ words: cut(first, 28), weight: region.depth ? 600 : 700, size }];
    const more = { words: rest.map((part) => cut(part, rest.length > 1 ? 20 : 34)).join(SEPARATOR), weight: 500, size: Math.max(11, 0.72 * size) };
    const shifts = region.depth ? [0] : [0, -0.6, 0.6, -1.2, 1.2];
    const spots = (height) => shifts.map((shift) => [region.x, region.y + shift * height]);
    const gap = region.depth ? 22 : 4;
    const box = (rest.length && write([...lines, more], spots, gap)) || write(lines, spots, gap);
    return box ? [{ ...box, region }] : [];
  });
}

function paintNames(pen, map, theme, shown) {
  const few = map.points.length <= FEW;
  const lit = shown.filter((one) => !one.faded);
  const around = (point) => ({ x: point.x, y: point.y, width: 2 * point.radius, height: 2 * point.radius });
  const write = writer(pen, map, theme, (few ? shown : map.marked).map(around));
  for (const point of map.marked.filter(map.holds)) nameObject(write, point, { weight: 700, size: 13 }, 0);
  const others = (few ? lit : lit.slice(0, MOST_NAMED)).filter((one) => !map.marked.includes(one));
  if (few) for (const point of others) nameObject(write, point, { weight: 400, size: 13 }, 0);
  nameRegions(write, map, lit);
  if (few) return;
  const matches = map.matches.filter(map.holds);
  for (const point of matches) nameObject(write, point, { weight: 600, size: 11 }, 2);
  // The fewer objects are in sight, the closer their names may stand.
  const gap = Math.min(60, 4 + lit.length / 25);
  for (const point of others) if (!matches.includes(point)) nameObject(write, point, { weight: 400, size: 11, alpha: 0.8 }, gap);
}

function paintMap(map, theme) {
  const shown = map.largestFirst.filter(map.holds);
  const pen = prepare(map.picture, map.box, devicePixelRatio);
  paintGlow(map, shown);
  if (shown.length > CROWD) paintCrowd(pen, map, theme, shown);
  else {
    paintLines(pen, map, shown);
    paintObjects(pen, theme, shown);
  }
  paintMatches(pen, map, theme);
  paintNames(pen, map, theme, shown);
}

function paintLasso(map, theme) {
  const pen = prepare(map.overlay, map.box, devicePixelRatio);
  Object.assign(pen, { strokeStyle: theme.ink, fillStyle: theme.ink, lineWidth: 1.5 });
  pen.setLineDash([5, 4]);
  for (const { x, y } of map.lasso) pen.lineTo(x, y);
  pen.closePath();
  pen.stroke();
  pen.globalAlpha = 0.06;
  pen.fill("evenodd");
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
