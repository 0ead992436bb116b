// Scores from the core's table, for every rule. All that it knows of the method is the weighted sum of the
// terms, the last division, and the sums over examples and voters. `table.py` describes the layout.
const TIE = 1e-8;

function unpacked(table) {
  const bytes = Uint8Array.from(atob(table.values), (character) => character.charCodeAt(0));
  const places = new Map(table.objects.map(({ id }, place) => [id, place]));
  return { ...table, values: new Float64Array(bytes.buffer), places, reasons: new Map(table.reasons) };
}

function scorer({ objects, side, coefficients, points, values }, { decay, weights }) {
  const x = -Math.log1p(-decay);
  const lagrange = points.map((p) => points.reduce((all, q) => (p === q ? all : (all * (x - q)) / (p - q)), 1));
  const factors = [...weights.slice(0, -1), ...lagrange.map((part) => part * weights.at(-1))];
  const sum = (entry, from = 0, to = factors.length) => {
    let total = 0;
    for (let at = from; at < to; at++) total += factors[at] * values[entry * factors.length + at];
    return total;
  };
  const count = objects.length;
  const diagonal = side * side + coefficients.length * count;
  const own = [...objects, ...coefficients].map((_, place) => sum(diagonal + place));
  const ratio = (entry, s, t) => own[s] + own[t] && (2 * sum(entry)) / (own[s] + own[t]);
  return {
    score: (s, t) => ratio(s * side + t, s, t),
    find: (t) => coefficients.reduce((all, part, row) => all + part * ratio(side * side + row * count + t, count + row, t), 0),
    shares: (s) => weights.map((_, i) => own[s] && sum(diagonal + s, i, i + 1 < weights.length ? i + 1 : undefined) / own[s]),
  };
}

// The rows with a positive score, best first. As in the core, ties go by name and share a place.
function ranked(rows) {
  const level = (row) => Math.round(row.score / TIE);
  const sorted = rows.filter((row) => row.score > 0).sort((a, b) => level(b) - level(a) || a.order - b.order);
  sorted.forEach((row, at) => (row.place = at && level(row) === level(sorted[at - 1]) ? sorted[at - 1].place : at + 1));
  return sorted;
}

// Each suggestion with its share of the vote. `matches` are ranked, and `at` is their place in the table.
function voted({ objects, voters, named }, matches) {
  const voting = matches.slice(0, voters);
  const total = voting.reduce((all, { score }) => all + score ** 2, 0);
  const rows = new Map();
  for (const { at, name, score } of voting) {
    for (const index of named[at]) {
      if (!rows.has(index)) rows.set(index, { ...objects[index], score: 0, voters: [], votes: 0 });
      rows.get(index).score += score ** 2 / total;
      rows.get(index).votes = rows.get(index).voters.push(name);
    }
  }
  return ranked([...rows.values()]);
}
