// The heatmap. A canvas holds the cells, since Plotly cannot redraw them within a frame. Plotly lies over it
// with the axes, the colour bar and the hover labels, and makes the picture to download.
const MOST_NUMBERED = 10;
const TICKS = [0, 0.5, 1];
const BEYOND = "#E0479E";
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function figureOf(score) {
  return score > 0 && score < 0.01 ? score.toPrecision(2) : Math.max(0, score).toFixed(3);
}

// Plotly reads tags and entities, and `$` starts a formula wherever MathJax is loaded.
function literal(text) {
  return text.replace(/[&<>$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

// Round ends for the values off the diagonal. Where most are near the low end, colour follows their root.
function fittedScale(scores) {
  const values = scores.flatMap((row, s) => row.filter((_, t) => s !== t)).sort((a, b) => a - b);
  const [least, most] = [Math.max(0, values[0] ?? 0), values.at(-1) > 0 ? values.at(-1) : 1];
  const from = most - least > most * 1e-4 ? least : 0;
  const unit = 10 ** Math.floor(Math.log10((most - from) / 2));
  const [low, high] = [Math.floor(from / unit + 1e-6) * unit, Math.ceil(most / unit - 1e-6) * unit];
  return { low, high, power: values[values.length >> 1] < low + (high - low) / 4 ? 0.5 : 1 };
}

// From 0 to 1 along the scale. A drag can take a score past it, and that runs on towards 2.
function placeOn({ low, high, power }, score) {
  const part = Math.max(0, (score - low) / (high - low));
  return part <= 1 ? part ** power : 2 - part ** -0.5;
}

function colourAt(ramp, place) {
  const at = place <= 1 ? place * (ramp.length - 2) : ramp.length - 3 + place;
  const [first, second] = [ramp[Math.floor(at)], ramp[Math.ceil(at)]];
  return first.map((channel, index) => Math.round(channel + (second[index] - channel) * (at % 1)));
}

const isLight = ([red, green, blue]) => 0.299 * red + 0.587 * green + 0.114 * blue > 140;

class Heatmap {
  constructor(root, pick) {
    Object.assign(this, { root, pick, canvas: element("canvas"), plot: element("div", { className: "plot" }) });
    this.outline = element("div", { className: "outline" });
    this.cursor = element("button", { className: "cursor", onclick: () => pick(...this.at) });
    this.cursor.onkeydown = (event) => this.step(event);
    root.append(this.canvas, this.outline, this.plot, this.cursor);
    this.observer = new ResizeObserver(() => this.scores && root.clientWidth !== this.width && this.layOut());
    this.observer.observe(root);
    // The style sheet makes a change of theme a transition.
    root.ontransitionend = (event) => event.target === root && this.scores && this.layOut();
  }

  // Only a view `atRest` gets a new scale, and new numbers under the pointer. `marked` is a cell, if any.
  show({ grid, colours, source }, scores, marked, atRest) {
    const names = grid.map(({ name, sign }) => (sign ? `${sign} ${name}` : name));
    this.source = grid.findIndex(({ id }) => id === source);
    const same = JSON.stringify(names) === JSON.stringify(this.names);
    if (!same || String(marked) !== String(this.marked)) this.at = marked ?? [this.source, this.source];
    Object.assign(this, { names, colours, scores, marked });
    if (atRest || !same) {
      this.scale = fittedScale(scores);
      this.layOut();
    } else this.paint();
  }

  layOut() {
    const { root, names, canvas } = this;
    const count = names.length;
    this.width = root.clientWidth;
    if (!this.width) return;
    const style = getComputedStyle(root);
    const dark = isLight(style.color.match(/[\d.]+/g).map(Number));
    const hexes = [...this.colours[dark ? "dark" : "light"], BEYOND];
    this.ramp = hexes.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
    this.font = { family: style.fontFamily, color: style.color, size: count <= MOST_NUMBERED ? 13 : 11 };

    const pen = canvas.getContext("2d");
    pen.font = `${this.font.size}px ${this.font.family}`;
    const widthOf = (text) => pen.measureText(text).width;
    const room = Math.min(170, Math.max(84, (count <= 6 ? 0.36 : 0.27) * this.width));
    this.labels = names.map((name) => {
      const letters = [...name.replace(/\s/g, " ")].slice(0, 60);
      const cut = (length) => letters.slice(0, length).join("") + (length < letters.length ? "…" : "");
      let length = letters.length;
      while (length > 1 && widthOf(cut(length)) > room) length--;
      return cut(length);
    });
    const longest = Math.ceil(Math.max(...this.labels.map(widthOf)));
    const { low, high, power } = this.scale;
    this.ticks = TICKS.map((place) => String(Number((low + (high - low) * place ** (1 / power)).toPrecision(low ? 4 : 2))));
    const right = Math.max(48, 22 + Math.ceil(Math.max(...this.ticks.map(widthOf))));
    const across = this.width - longest - 8 - right;
    const tallest = parseFloat(style.maxHeight) || 460;
    // A column's label stands upright if it fits on one line or two.
    this.lines = this.labels.map((label) => {
      const splits = [...label.matchAll(/ /g)].map(({ index }) => [label.slice(0, index), label.slice(index + 1)]);
      return [[label], ...splits.reverse()].find((lines) => lines.every((line) => widthOf(line) + 6 < across / count));
    });
    this.slanted = !this.lines.every(Boolean);
    const bottom = this.slanted ? Math.ceil(0.82 * longest) + 18 : 42;
    const height = Math.round(Math.min(tallest - bottom - 6, 1.15 * across, 96 * count));
    this.box = { left: longest + 8, top: 6, width: across, height, bottom, right };
    root.style.height = `${height + bottom + 6}px`;
    this.place(canvas, 0, 0, count);
    [canvas.width, canvas.height] = [across, height].map((length) => Math.round(length * devicePixelRatio));
    this.paint();
    clearTimeout(this.later);
    this.later = setTimeout(() => this.drawAxes());
  }

  place(node, row, column, span = 1) {
    const { left, top, width, height } = this.box;
    const [x, y] = [width / this.names.length, height / this.names.length];
    const box = { left: left + column * x, top: top + row * y, width: span * x, height: span * y };
    for (const [side, length] of Object.entries(box)) node.style[side] = `${length}px`;
  }

  paint() {
    if (!this.box) return;
    const { canvas, scores, ramp, scale } = this;
    const pen = canvas.getContext("2d");
    const count = scores.length;
    const [x, y] = [canvas.width / count, canvas.height / count];
    const gap = Math.round((count <= MOST_NUMBERED ? 2 : count <= 40 ? 1 : 0) * devicePixelRatio);
    const size = Math.min(15, x / devicePixelRatio / 3.3);
    pen.clearRect(0, 0, canvas.width, canvas.height);
    Object.assign(pen, { font: `${size * devicePixelRatio}px ${this.font.family}`, textAlign: "center", textBaseline: "middle" });
    scores.forEach((row, s) =>
      row.forEach((score, t) => {
        const colour = colourAt(ramp, placeOn(scale, score));
        const [left, top] = [Math.round(t * x), Math.round(s * y)];
        pen.fillStyle = s === t ? "rgb(138 146 166 / 0.3)" : `rgb(${colour})`;
        pen.fillRect(left, top, Math.round((t + 1) * x) - left - gap, Math.round((s + 1) * y) - top - gap);
        if (count > MOST_NUMBERED || size < 9) return;
        pen.fillStyle = s === t ? this.font.color : isLight(colour) ? "#1B2030" : "#FFFFFF";
        pen.fillText(Math.max(0, score).toFixed(3), left + (x - gap) / 2, top + y / 2);
      }),
    );
    this.outline.hidden = !this.marked;
    if (this.marked) this.place(this.outline, ...this.marked);
    this.showCursor();
  }

  showCursor() {
    const [s, t] = this.at;
    this.place(this.cursor, s, t);
    this.cursor.ariaLabel = `${this.names[s]} to ${this.names[t]}: ${figureOf(this.scores[s][t])}. Arrow keys move.`;
  }

  step(event) {
    if (!STEPS[event.key] || event.altKey) return;
    event.preventDefault();
    this.at = this.at.map((at, axis) => Math.min(this.names.length - 1, Math.max(0, at + STEPS[event.key][axis])));
    this.showCursor();
  }

  drawAxes() {
    // In the explorer, Streamlit may still be loading its copy of Plotly.
    if (!window.Plotly) return void (this.later = setTimeout(() => this.drawAxes(), 30));
    const { data, layout } = this.figure();
    const drawn = JSON.stringify([data, layout]);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    const camera = { name: "Download as a picture", icon: window.Plotly.Icons.camera, click: () => this.download() };
    window.Plotly.react(this.plot, data, layout, { displaylogo: false, modeBarButtons: [[camera]], doubleClick: false });
    this.plot.removeAllListeners("plotly_click");
    this.plot.on("plotly_click", ({ points: [point] }) => this.pick(point.y, point.x));
  }

  figure() {
    const { names, scores, scale, box, font, ramp } = this;
    const places = names.map((_, place) => place);
    const short = names.map((name) => literal(name.length > 48 ? `${name.slice(0, 47)}…` : name));
    const hover = (s, t) =>
      `${short[s]} → ${short[t]}<br><b>${figureOf(scores[s][t])}</b>` +
      (figureOf(scores[s][t]) === figureOf(scores[t][s]) ? "" : `   the way back: ${figureOf(scores[t][s])}`);
    const cells = {
      type: "heatmap",
      // Positions, because repeated labels would merge and numeric ones would move.
      x: places,
      y: places,
      z: scores.map((row, s) => row.map((score, t) => (s === t ? null : placeOn(scale, score)))),
      zmin: 0,
      zmax: 1,
      opacity: 0,
      colorscale: ramp.slice(0, -1).map((colour, at) => [at / (ramp.length - 2), `rgb(${colour})`]),
      hovertext: places.map((s) => places.map((t) => hover(s, t))),
      hoverinfo: "text",
      colorbar: {
        ...{ thickness: 8, outlinewidth: 0, xpad: 6, x: 1, y: 0, yanchor: "bottom", ypad: 6, tickfont: { size: 11 } },
        ...{ lenmode: "pixels", len: Math.max(60, box.height - 28), tickvals: TICKS },
        ticktext: this.ticks,
      },
    };
    const axis = (pixels, lines) => {
      // Where not every name fits, the source's is among those that stay.
      const labelled = places.filter((place) => (place - this.source) % Math.ceil((names.length * 11) / pixels) === 0);
      return {
        ...{ tickvals: labelled, ticktext: labelled.map((place) => (lines?.[place] ?? [this.labels[place]]).map(literal).join("<br>")), ticks: "" },
        ...{ fixedrange: true, showgrid: false, zeroline: false, ticklabelstandoff: 3, ticklabeloverflow: "allow" },
      };
    };
    const layout = {
      width: this.width,
      height: box.top + box.height + box.bottom,
      margin: { l: box.left, r: box.right, t: box.top, b: box.bottom, autoexpand: false },
      xaxis: { ...axis(box.width, this.slanted ? undefined : this.lines), range: [-0.5, names.length - 0.5], tickangle: this.slanted ? -55 : 0 },
      yaxis: { ...axis(box.height), range: [names.length - 0.5, -0.5] },
      font,
      dragmode: false,
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      modebar: { bgcolor: "rgba(0,0,0,0)", color: font.color, activecolor: font.color },
    };
    return { data: [cells], layout };
  }

  download() {
    const { data, layout } = this.figure();
    const paper = getComputedStyle(this.root).getPropertyValue("--st-background-color");
    const picture = { data: [{ ...data[0], opacity: 1, xgap: 1, ygap: 1 }], layout: { ...layout, paper_bgcolor: paper } };
    const { width, height } = layout;
    window.Plotly.downloadImage(picture, { format: "png", width, height, scale: 3, filename: "smss-heatmap" });
  }

  close() {
    this.observer.disconnect();
    clearTimeout(this.later);
    window.Plotly?.purge(this.plot);
  }
}
