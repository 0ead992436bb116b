// Scores from the core's table, for every rule. All that it knows of the method is the weighted sum of the
// terms, and the last division. `table.py` describes the layout.

function unpacked(table) {
  const bytes = Uint8Array.from(atob(table.values), (character) => character.charCodeAt(0));
  const places = new Map(table.objects.map(({ id }, place) => [id, place]));
  return { ...table, values: new Float64Array(bytes.buffer), places, reasons: new Map(table.reasons) };
}

function scorer({ objects, side, points, values }, { decay, weights }) {
  const x = -Math.log1p(-decay);
  const lagrange = points.map((p) => points.reduce((all, q) => (p === q ? all : (all * (x - q)) / (p - q)), 1));
  const factors = [...weights.slice(0, -1), ...lagrange.map((part) => part * weights.at(-1))];
  const sum = (entry, from = 0, to = factors.length) => {
    let total = 0;
    for (let at = from; at < to; at++) total += factors[at] * values[entry * factors.length + at];
    return total;
  };
  const diagonal = side * side + objects.length - side;
  const own = objects.map((_, place) => sum(diagonal + place));
  return {
    score: (s, t) => own[s] + own[t] && (2 * sum(t < side ? s * side + t : side * side + t - side)) / (own[s] + own[t]),
    shares: (s) => weights.map((_, i) => own[s] && sum(diagonal + s, i, i + 1 < weights.length ? i + 1 : undefined) / own[s]),
  };
}
