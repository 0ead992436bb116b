// One vis-network for each figure, kept across reruns. graph.py puts graph-paint.js before this file.

const views = new WeakMap();
const ARROWS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

class GraphView {
  constructor(root, vis) {
    this.find = (selector) => root.querySelector(selector);
    this.stage = this.find(".stage");
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.places = new Map();
    this.buttons = new Map();
    this.network = new vis.Network(this.find(".canvas"), { nodes: this.nodes, edges: this.edges }, {
      autoResize: false,
      physics: false,
      layout: { improvedLayout: false },
      interaction: { hover: true, selectable: false, hoverConnectedEdges: false },
      nodes: { chosen: false },
      edges: { smooth: false, chosen: false, selfReference: { size: 17, angle: Math.PI / 4 } },
    });
    this.listen();
    this.observer = new ResizeObserver(() => this.arrange());
    this.observer.observe(this.stage);
    document.fonts.ready.then(() => this.data && this.network.redraw());
  }

  listen() {
    const { network } = this;
    network.on("beforeDrawing", (pen) => this.paint(pen, paintFrames, paintMargins, paintHalos));
    network.on("afterDrawing", (pen) => {
      this.paint(pen, paintLabels);
      this.moveButtons();
    });
    network.on("click", ({ pointer }) => this.pick(network.getNodeAt(pointer.DOM)));
    network.on("hoverNode", ({ node }) => this.point(node));
    network.on("hoverEdge", ({ edge, pointer }) => this.showTip(this.edges.get(edge)?.tip, pointer.DOM));
    for (const event of ["blurNode", "blurEdge", "dragStart", "zoom"]) network.on(event, () => this.point());
    this.stage.onmouseleave = () => this.point();
    // A plain scroll belongs to the page.
    const scroll = (event) => event.ctrlKey || event.metaKey || event.stopPropagation();
    this.stage.addEventListener("wheel", scroll, { capture: true, passive: true });
    this.find(".zoom").onclick = ({ target }) => {
      const factor = Number(target.dataset.zoom);
      if (factor) return network.moveTo({ scale: this.scale() * factor });
      this.places.clear();
      this.arrange();
    };
  }

  update({ data, setTriggerValue }) {
    const style = getComputedStyle(this.find("figure"));
    const accent = style.getPropertyValue("--st-primary-color");
    this.theme = { text: style.color, background: style.backgroundColor, font: style.fontFamily, accent };
    this.data = data;
    // vis-network repaints while its nodes are being replaced. Our own painting waits for the new radii.
    this.radii = null;
    this.pick = (id) => data.clickable.includes(id) && setTriggerValue("clicked", id);
    this.stage.setAttribute("aria-label", data.description);
    const entries = data.note ? [...data.legend, { label: data.note }] : data.legend;
    this.find("figcaption").replaceChildren(...entries.map(legendEntry));
    this.makeButtons();
    this.point();
    this.arrange();
  }

  // Stretch the figure's positions to the stage. Only nodes whose place has changed are moved.
  arrange() {
    const { data, theme } = this;
    [this.width, this.height] = [this.stage.clientWidth, this.stage.clientHeight];
    if (!this.width) return;
    this.margins = this.measureMargins();
    this.network.setSize(`${this.width}px`, `${this.height}px`);
    const across = this.width - this.margins.left - this.margins.right;
    const shrink = Math.min(1, Math.max(0.4, across / data.columns.length / 36));
    const places = new Map(data.nodes.map((node) => [node.id, this.place(node.x, node.y)]));
    const moved = (id) => JSON.stringify(places.get(id)) !== JSON.stringify(this.places.get(id));
    const kept = this.network.getPositions();
    const drawn = data.nodes.map(({ id, shape, size, color, opacity, hollow, dashed }) => {
      const ink = faded(color, opacity, theme.background);
      return {
        id,
        shape,
        ...(moved(id) ? places.get(id) : kept[id]),
        size: size * shrink,
        color: hollow ? { background: theme.background, border: ink } : { background: ink, border: theme.background },
        borderWidth: hollow ? 3 : 1,
        shapeProperties: { borderDashes: dashed ? [3, 3] : false },
      };
    });
    const font = { size: 13, face: theme.font, color: theme.text, strokeWidth: 0, background: theme.background };
    this.edges.clear();
    this.nodes.clear();
    this.nodes.add(drawn);
    this.edges.add(data.edges.map((edge) => (edge.label ? { ...edge, font } : edge)));
    this.radii = new Map(drawn.map((node) => [node.id, node.size]));
    if (data.nodes.some((node) => moved(node.id))) {
      this.network.moveTo({ position: { x: this.width / 2, y: this.height / 2 }, scale: 1 });
    }
    this.places = places;
    this.network.redraw();
  }

  measureMargins() {
    const { rows, columns, nodes } = this.data;
    const side = Math.min(64, this.width * 0.16);
    const edge = 2 * Math.max(10, ...nodes.map((node) => node.size)) + 10;
    const top = columns.length ? 52 : edge;
    if (!rows.length) return { left: side, right: side, top, bottom: edge };
    const pen = document.createElement("canvas").getContext("2d");
    setFont(pen, this.theme, 14, true);
    const widest = Math.max(...rows.flatMap((row) => row.text.split("\n")).map((line) => pen.measureText(line).width));
    return { left: Math.min(widest + 36, this.width * 0.27), right: 28, top, bottom: 52 };
  }

  place(x, y) {
    const { left, right, top, bottom } = this.margins;
    return {
      x: left + (x / this.data.size[0]) * (this.width - left - right),
      y: top + (y / this.data.size[1]) * (this.height - top - bottom),
    };
  }

  scale() {
    return this.network.getScale();
  }

  onScreen(x, y) {
    return this.network.canvasToDOM(this.place(x, y));
  }

  // Each node as it is on the screen now, with the directions of its links.
  spots() {
    const positions = this.network.getPositions();
    const spots = new Map();
    for (const node of this.data.nodes.filter(({ id }) => positions[id])) {
      const radius = this.radii.get(node.id) * this.scale();
      spots.set(node.id, { node, radius, angles: [], ...this.network.canvasToDOM(positions[node.id]) });
    }
    for (const edge of this.data.edges) {
      const [from, to] = [spots.get(edge.from), spots.get(edge.to)];
      if (!from || !to) continue;
      const angle = from === to ? -Math.PI / 4 : Math.atan2(to.y - from.y, to.x - from.x);
      from.angles.push(angle);
      to.angles.push(from === to ? angle : angle + Math.PI);
    }
    return [...spots.values()];
  }

  paint(pen, ...painters) {
    if (!this.radii) return;
    const ratio = pen.canvas.width / this.width;
    pen.save();
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    for (const painter of painters) painter(pen, this);
    pen.restore();
  }

  // One Tab stop for the whole figure; the arrow keys move between its clickable nodes.
  makeButtons() {
    const { nodes, clickable } = this.data;
    for (const [id, button] of this.buttons) {
      if (clickable.includes(id)) continue;
      button.remove();
      this.buttons.delete(id);
    }
    for (const node of nodes.filter(({ id }) => clickable.includes(id))) {
      if (!this.buttons.has(node.id)) this.buttons.set(node.id, this.newButton(node.id));
      this.buttons.get(node.id).setAttribute("aria-label", node.tip);
      this.buttons.get(node.id).setAttribute("aria-current", node.tone === "lit");
    }
    const all = [...this.buttons.values()];
    if (all.length && all.every((button) => button.tabIndex < 0)) all[0].tabIndex = 0;
  }

  newButton(id) {
    const button = this.find(".nodes").appendChild(document.createElement("button"));
    button.type = "button";
    button.tabIndex = -1;
    button.onclick = () => this.pick(id);
    button.onblur = () => this.point();
    button.onfocus = () => {
      for (const other of this.buttons.values()) other.tabIndex = other === button ? 0 : -1;
      this.point(id);
    };
    button.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      const all = [...this.buttons.values()];
      all.at((all.indexOf(button) + ARROWS[event.key]) % all.length).focus();
      event.preventDefault();
      event.stopPropagation();
    };
    return button;
  }

  moveButtons() {
    const positions = this.network.getPositions();
    for (const [id, button] of this.buttons) {
      if (!positions[id]) continue;
      const { x, y } = this.network.canvasToDOM(positions[id]);
      button.style.translate = `${x}px ${y}px`;
    }
  }

  point(id) {
    const node = this.data?.nodes.find((one) => one.id === id);
    this.stage.style.cursor = node && this.buttons.has(id) ? "pointer" : "";
    this.showTip(node?.tip, node && this.network.canvasToDOM(this.network.getPosition(id)));
  }

  showTip(text, at) {
    const tip = this.find(".tip");
    tip.hidden = !text;
    if (!text) return;
    Object.assign(tip, { textContent: text }).style.left = 0;
    const above = at.y - tip.offsetHeight - 22;
    tip.style.left = `${Math.max(4, Math.min(at.x - tip.offsetWidth / 2, this.width - tip.offsetWidth - 4))}px`;
    tip.style.top = `${above > 0 ? above : at.y + 22}px`;
  }

  destroy() {
    this.observer.disconnect();
    this.data = null;
    this.network.destroy();
  }
}

export default function (component) {
  const root = component.parentElement;
  const entry = views.get(root) ?? views.set(root, {}).get(root);
  const { height, grow } = component.data;
  root.querySelector(".stage").style.height = `calc(${height}px + clamp(0px, 100vh - 760px, ${grow}px))`;
  globalThis.removeEventListener("smss-vis-ready", entry.draw);
  entry.draw = () => (entry.view ??= new GraphView(root, globalThis.smssVis)).update(component);
  if (globalThis.smssVis) entry.draw();
  else globalThis.addEventListener("smss-vis-ready", entry.draw, { once: true });
  // Streamlit may also call this between two sets of data, and then the graph must stay.
  return () => setTimeout(() => {
    if (root.isConnected) return;
    globalThis.removeEventListener("smss-vis-ready", entry.draw);
    entry.view?.destroy();
    views.delete(root);
  });
}
