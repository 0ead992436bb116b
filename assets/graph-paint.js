// What is painted round vis-network's nodes and edges: frames, margins, labels and the legend.
// It is all in screen pixels, so text keeps its size at any zoom, and more labels find room as you zoom in.

const LINE_HEIGHT = 16;
// Up to this many nodes all get their label, even where that is a squeeze.
const FEW_NODES = 25;
const OUTLINES = {
  dot: "M1 8a7 7 0 1 0 14 0a7 7 0 1 0-14 0",
  square: "M2 2h12v12H2z",
  diamond: "M8 0l8 8-8 8-8-8z",
  triangle: "M8 1l8 13H0z",
  triangleDown: "M8 15L0 2h16z",
  hexagon: "M4 1h8l4 7-4 7H4L0 8z",
  star: "M8 0l2.4 5.2 5.6 0.7-4.2 3.9 1.1 5.6L8 12.6l-4.9 2.8 1.1-5.6L0 5.9l5.6-0.7z",
  frame: "M0 2h16v12H0z",
};

function setFont(pen, theme, size, strong) {
  pen.font = `${strong ? 650 : 400} ${size}px ${theme.font}`;
  pen.textBaseline = "middle";
}

// A faded node stays opaque, so that its links do not show through it.
function faded(hex, strength, background) {
  const behind = background.match(/[\d.]+/g).map(Number);
  const ink = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  const mixed = ink.map((value, index) => value * strength + behind[index] * (1 - strength));
  return `rgb(${mixed.map(Math.round)})`;
}

function fitted(pen, text, room) {
  const letters = [...text];
  if (pen.measureText(text).width <= room) return text;
  while (letters.length > 1 && pen.measureText(`${letters.join("")}…`).width > room) letters.pop();
  return `${letters.join("")}…`;
}

function paintFrames(pen, view) {
  for (const frame of view.data.frames) {
    const from = view.onScreen(frame.left, frame.top);
    const to = view.onScreen(frame.right, frame.bottom);
    const [left, top, width, height] = [from.x + 3, from.y - 22, to.x - from.x - 6, to.y - from.y + 62];
    pen.beginPath();
    pen.roundRect(left, top, width, height, 8);
    pen.fillStyle = pen.strokeStyle = frame.colour;
    pen.globalAlpha = 0.08;
    pen.fill();
    pen.globalAlpha = 0.9;
    pen.lineWidth = 1.5;
    pen.setLineDash(frame.dashed ? [6, 4] : []);
    pen.stroke();
    pen.setLineDash([]);
    pen.globalAlpha = 1;
    pen.fillStyle = view.theme.text;
    pen.textAlign = "center";
    setFont(pen, view.theme, width < 40 ? 11 : 13, true);
    const label = frame.labels.find((text) => pen.measureText(text).width <= width - 4);
    pen.fillText(label ?? "", left + width / 2, top + height - 12);
  }
}

function paintMargins(pen, view) {
  pen.fillStyle = pen.strokeStyle = view.theme.text;
  for (const row of view.data.rows) {
    const [start, end] = [view.onScreen(0, row.y), view.onScreen(view.data.size[0], row.y)];
    pen.globalAlpha = 0.07;
    pen.fillRect(start.x - 18, start.y - 0.5, end.x - start.x + 30, 1);
    pen.globalAlpha = row.faint ? 0.5 : 1;
    pen.textAlign = "right";
    setFont(pen, view.theme, 14, row.strong);
    row.text.split("\n").forEach((line, index, lines) => {
      const y = start.y + (index - (lines.length - 1) / 2) * LINE_HEIGHT;
      pen.fillText(fitted(pen, line, view.margins.left - 32), start.x - 24, y);
    });
  }
  const columns = view.data.columns;
  const gap = columns.length > 1 ? view.onScreen(columns[1].x, 0).x - view.onScreen(columns[0].x, 0).x : Infinity;
  for (const column of columns) {
    const at = view.onScreen(column.x, 0);
    pen.globalAlpha = column.faint ? 0.45 : 1;
    pen.textAlign = "center";
    setFont(pen, view.theme, 14, column.strong);
    const text = [column.text, column.brief].find((one) => one && pen.measureText(one).width <= gap - 2);
    const shown = text ?? (column.brief ? "" : fitted(pen, column.text, gap - 8));
    const half = pen.measureText(shown).width / 2 + 4;
    pen.fillText(shown, view.scale() > 1 ? at.x : Math.min(Math.max(at.x, half), view.width - half), at.y - 32);
  }
  pen.globalAlpha = 1;
}

function paintHalos(pen, view) {
  pen.fillStyle = view.theme.accent;
  pen.globalAlpha = 0.26;
  for (const spot of view.spots().filter(({ node }) => node.tone === "lit")) {
    pen.beginPath();
    pen.arc(spot.x, spot.y, spot.radius + 8, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.globalAlpha = 1;
}

function overlap(a, b) {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, across) * Math.max(0, down);
}

// The boxes where a label could go, the side away from the node's links first.
function labelBoxes(spot, width, height, view) {
  const gap = spot.radius + (spot.node.tone === "lit" ? 10 : 3);
  const inside = (x) => Math.min(Math.max(x, 3), view.width - width - 3);
  const sides = [
    { x: inside(spot.x - width / 2), y: spot.y + gap, angle: Math.PI / 2 },
    { x: inside(spot.x - width / 2), y: spot.y - gap - height, angle: -Math.PI / 2 },
    { x: spot.x + gap + 2, y: spot.y - height / 2, angle: 0 },
    { x: spot.x - gap - 2 - width, y: spot.y - height / 2, angle: Math.PI },
  ];
  const corners = [1, 3, -1, -3].map((eighths) => {
    const angle = (eighths * Math.PI) / 4;
    const [x, y] = [spot.x + gap * Math.cos(angle), spot.y + gap * Math.sin(angle)];
    return { x: x < spot.x ? x - width : x, y: y < spot.y ? y - height : y, angle, awkward: 1.5 };
  });
  const crossings = (side) =>
    spot.angles.filter((angle) => Math.cos(angle - side.angle) > 0.6).length + (side.awkward ?? 0);
  return [...sides, ...corners]
    .map((side) => ({ ...side, width, height }))
    .filter((box) => box.x >= 0 && box.y >= 0 && box.x + width <= view.width && box.y + height <= view.height)
    .sort((a, b) => crossings(a) - crossings(b));
}

function paintLabels(pen, view) {
  const spots = view.spots().filter(({ x, y }) => x > 0 && y > 0 && x < view.width && y < view.height);
  const taken = spots.map(({ x, y, radius: r }) => ({ x: x - r, y: y - r, width: 2 * r, height: 2 * r }));
  const urgency = ({ node, angles }) => ({ lit: 2e6, plain: 1e6 }[node.tone] ?? 0) + angles.length;
  pen.textAlign = "center";
  pen.lineJoin = "round";
  pen.lineWidth = 4;
  pen.strokeStyle = view.theme.background;
  pen.fillStyle = view.theme.text;
  for (const spot of spots.filter(({ node }) => node.label.trim()).sort((a, b) => urgency(b) - urgency(a))) {
    const { node } = spot;
    const strong = node.strong || node.tone === "lit";
    const needed = strong || spots.length <= FEW_NODES;
    setFont(pen, view.theme, node.strong && spots.length <= 8 ? 15 : 13, strong);
    const lines = node.label.split("\n").map((line) => fitted(pen, line, Math.min(190, view.width / 2)));
    const width = Math.max(...lines.map((line) => pen.measureText(line).width));
    const boxes = labelBoxes(spot, width, lines.length * LINE_HEIGHT, view);
    const covered = boxes.map((box) => taken.reduce((sum, other) => sum + overlap(box, other), 0));
    const least = Math.min(...covered);
    if (!boxes.length || (least > 12 && !needed)) continue;
    const box = boxes[covered.indexOf(least)];
    taken.push(box);
    lines.forEach((line, index) => {
      const at = [box.x + width / 2, box.y + (index + 0.5) * LINE_HEIGHT];
      pen.globalAlpha = 0.85;
      pen.strokeText(line, ...at);
      pen.globalAlpha = node.tone === "dim" ? 0.62 : 1;
      pen.fillText(line, ...at);
    });
  }
  pen.globalAlpha = 1;
}

function legendEntry({ label, colour, shape, hollow, dashed, tip }) {
  const entry = document.createElement("span");
  if (shape) {
    const svg = entry.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
    const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    svg.setAttribute("aria-hidden", "true");
    path.setAttribute("d", OUTLINES[shape]);
    Object.assign(path.style, {
      fill: hollow ? "none" : colour,
      stroke: hollow ? colour : "none",
      strokeWidth: 2,
      strokeDasharray: dashed ? "3 2" : "none",
    });
  }
  if (tip) entry.title = tip;
  entry.append(label);
  return entry;
}
