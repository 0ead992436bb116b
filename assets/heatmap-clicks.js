// Streamlit reports no clicks on heatmap cells, so this listens to the Plotly chart with the given key.
const listeners = new WeakMap();

export default function ({ parentElement, data, setTriggerValue }) {
  // The chart may be drawn after this runs, or be replaced, so it is looked up when the pointer arrives.
  const attach = (event) => {
    const plot = event.target.closest?.(`.st-key-${data.key} .js-plotly-plot`);
    if (!plot?.on) return;
    plot.removeListener("plotly_click", plot.smssClick ?? attach);
    plot.smssClick = ({ points: [point] }) => setTriggerValue("cell", [point.y, point.x]);
    plot.on("plotly_click", plot.smssClick);
  };
  document.removeEventListener("pointerdown", listeners.get(parentElement), true);
  listeners.set(parentElement, attach);
  document.addEventListener("pointerdown", attach, true);
  return () => document.removeEventListener("pointerdown", attach, true);
}
