// What vertices and edges can be coloured by.

// Far apart for neighbouring numbers.
const hueOf = (index) => Math.round(index * 137.5) % 360;

// By centre. The largest clusters keep their centres' hues, and the others turn away from those that they touch.
function huesOfClusters(clusters, centres, neighbours) {
  const hues = new Map();
  for (const [centre, members] of [...clusters].sort(([, a], [, b]) => b.length - a.length)) {
    const touching = new Set();
    for (const member of members) for (const other of neighbours[member]) touching.add(hues.get(centres[other]));
    touching.delete(undefined);
    const gapOf = (hue) => Math.min(50, ...[...touching].map((other) => 180 - Math.abs(180 - Math.abs(hue - other))));
    hues.set(centre, nearestOf(Array.from({ length: 13 }, (_, turn) => hueOf(centre + turn)), (hue) => -gapOf(hue)));
  }
  return hues;
}

const isNumber = (value) => value !== "" && Number.isFinite(Number(value));

// {colourOf, key}. Amounts run from yellow to blue, and anything else has a colour for each value.
function paletteFor(name, values) {
  const distinct = [...new Set(values.filter((value) => value != null))];
  const isNumeric = distinct.every(isNumber);
  distinct.sort(isNumeric ? (a, b) => a - b : undefined);
  if (isNumeric && distinct.length > 3 && !/colou?r|cluster|cent(re|er)|mate|leader|parent|label|root/i.test(name) && (name !== "state" || distinct.length > 10)) {
    const [least, most] = [Number(distinct[0]), Number(distinct.at(-1))];
    const colourOf = (value) => ((share) => `hsl(${Math.round(50 + 210 * share)}, 75%, ${Math.round(54 - 10 * share)}%)`)((value - least) / (most - least));
    return { colourOf, isScale: true, key: [...new Set([0, 1, 2, 3, 4].map((step) => distinct[Math.round((step * (distinct.length - 1)) / 4)]))] };
  }
  const numbers = new Map(distinct.map((value, index) => [value, index]));
  const colourOf = (value) => ((index) => PALETTE[index] ?? `hsl(${hueOf(index)}, 62%, ${40 + 10 * (index % 3)}%)`)(numbers.get(value));
  return { colourOf, key: distinct.length <= 16 ? distinct : [] };
}

// Each has a `name`, and `valuesAt(frame)` by vertex. Its values are the vertices' `centres`, or the `partners`
// to which they point, or else it has a palette.
function vertexViews(film) {
  const views = film.outputs.map(({ name, values }) => {
    const at = (own) => ({ time }) => own.map((value, vertex) => (film.decidedAt(vertex) <= time ? value : null));
    // Older records do not say which outputs are vertices.
    const namesVertices = (film.summary.outputs?.vertices[name] ?? (["mate", "cluster"].includes(name) ? "vertex" : "")) === "vertex";
    const others = values.map((value) => (namesVertices ? film.vertexNamed(value) : null) ?? null);
    if (namesVertices && /cluster|cent(re|er)|leader/i.test(name)) return { name, kind: "centres", valuesAt: at(others) };
    const arePartners = namesVertices && others.every((other, vertex) => other === null || other === vertex || film.neighbours[vertex].has(other));
    return arePartners ? { name, kind: "partners", valuesAt: at(others) } : { name, ...paletteFor(name, values), valuesAt: at(values) };
  });
  const states = film.moments.flatMap((moment) => [...pairsIn(moment.states)].map(([, text]) => film.texts[text]));
  if (states.length) views.unshift({ name: "state", ...paletteFor("state", states), valuesAt: (frame) => film.shownAt(frame).states });
  // The clusters that helped to find a subgraph are not its result.
  const nothing = { name: "nothing", valuesAt: () => [] };
  return film.has_subgraph && views[0]?.kind === "centres" ? [nothing, ...views] : [...views, nothing];
}

// Each has a `name`, and `edges` as Shown has them. Amounts are drawn as widths, and anything else has a palette.
function edgeViews(film) {
  return film.edge_outputs.map(({ name, values }) => {
    const areAmounts = values.every((value) => value === null || isNumber(value)) && !/colou?r/i.test(name);
    // The table has a row for each vertex and neighbour, both in order.
    let row = 0;
    const edges = film.neighbours.map((others) => ({ name, values: new Map([...others].sort((a, b) => a - b).flatMap((other) => {
      const value = values[row++] ?? null;
      return [other, -1 - other].map((key) => [key, areAmounts && value !== null ? Number(value) : value]);
    })) }));
    return { name, edges, ...(areAmounts ? {} : paletteFor(name, values)) };
  });
}

// By the name of a value of edges: the largest that is ever shown, and whether all are 0 or 1.
function scalesOf(film, views) {
  const scales = new Map();
  const note = (name, value) => {
    if (!scales.has(name)) scales.set(name, { most: 0, isBinary: true, hasNegative: false });
    const scale = scales.get(name);
    if (typeof value !== "number") return;
    scale.most = Math.max(scale.most, Math.abs(value));
    scale.isBinary &&= value === 0 || value === 1;
    scale.hasNegative ||= value < 0;
  };
  for (const entry of film.moments.flatMap(({ edges = [] }) => edges)) for (const [, value] of pairsIn(entry, 2)) note(film.texts[entry[1]], value);
  for (const { name, values } of views.flatMap(({ edges }) => edges)) for (const value of values.values()) note(name, value);
  return scales;
}
