// A Plotly figure that is updated in place, and that reports clicks on heatmap cells.
const charts = new WeakMap();

function draw(chart) {
  const { element, data } = chart;
  clearTimeout(chart.retry);
  // Streamlit loads Plotly by itself, for the hidden chart that stands beside this one.
  if (!window.Plotly || !element.clientWidth) {
    chart.retry = setTimeout(() => draw(chart), 30);
    return;
  }
  const style = getComputedStyle(element);
  const layout = {
    ...data.figure.layout,
    width: element.clientWidth,
    font: { family: style.fontFamily, color: style.color },
    paper_bgcolor: style.getPropertyValue("--st-background-color"),
    modebar: { bgcolor: "rgba(0,0,0,0)", color: style.color, activecolor: style.color },
  };
  window.Plotly.react(element, data.figure.data, layout, data.config);
  element.removeAllListeners("plotly_click");
  element.on("plotly_click", ({ points: [point] }) => chart.report("cell", [point.y, point.x]));
}

function mount(parent) {
  const element = parent.appendChild(document.createElement("div"));
  element.role = "figure";
  const chart = { element };
  chart.observer = new ResizeObserver(() => element.layout?.width !== element.clientWidth && draw(chart));
  chart.observer.observe(element);
  return chart;
}

export default function ({ parentElement, data, setTriggerValue }) {
  if (!charts.has(parentElement)) charts.set(parentElement, mount(parentElement));
  const chart = Object.assign(charts.get(parentElement), { data, report: setTriggerValue });
  chart.element.style.height = `${data.figure.layout.height}px`;
  chart.element.ariaLabel = data.description;
  draw(chart);
  return () => {
    chart.observer.disconnect();
    clearTimeout(chart.retry);
    window.Plotly?.purge(chart.element);
  };
}
