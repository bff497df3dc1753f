// The report of a sweep.

const MARKERS = ["circle", "rect", "triangle", "rectRot"];
const DASHES = [[], [9, 5], [2, 4], [12, 4, 2, 4]];

// How many earlier curves have a point where this one has. It is drawn around those, not over them.
function coveredBy(curve, earlier, ySpan) {
  const meets = (other) => curve.points.some((point) => other.points.some(({ x, mean }) => x === point.x && Math.abs(mean - point.mean) <= ySpan(mean)));
  return earlier.filter(meets).length;
}

// A fit's formula and conclusion come as text, with some numbers such as 1.2e+04.
const restyled = (text) => text?.replace(/\d+(\.\d+)?e[+-]\d+|(?<![.\d])\d{4,}(\.\d+)?/g, (number) => show(Number(number)));

function curveDatasets(curve, layer, xRange) {
  const style = { borderColor: colour(curve.colour), backgroundColor: colour(curve.colour) };
  const line = (data, borderWidth, borderDash = []) => ({ ...style, data, borderWidth, borderDash, showLine: true, pointRadius: 0 });
  const means = (points) => points.map(({ x, mean }) => ({ x, y: mean }));
  const label = curve.fitted ? [curve.series, restyled(curve.fits[0].formula)].filter(Boolean).join(": ") : curve.label;
  if (curve.reference || curve.level) {
    const data = curve.level ? [xRange.min, xRange.max].map((x) => ({ x, y: curve.points[0].mean })) : means(curve.points);
    return [{ ...line(data, 1.5, curve.reference ? [6, 4] : []), label, backgroundColor: "transparent" }];
  }
  return [
    { ...style, ...(layer ? { backgroundColor: "transparent", borderWidth: 1.5 } : {}), label, pointStyle: MARKERS[curve.colour % MARKERS.length],
      pointRadius: 4 + 3 * Math.min(layer, 4), data: means(curve.points) },
    ...curve.points.map(({ x, least, most }) => line([{ x, y: least }, { x, y: most }], 1)),
    { ...style, backgroundColor: "transparent", pointRadius: 8, data: means(curve.points.filter((point) => point.invalid)) },
    line(curve.fitted ?? means(curve.points), 1.5 + 1.5 * Math.min(layer, 3), DASHES[layer % DASHES.length]),
  ];
}

// Nearly constant values are shown from zero, so that noise does not look like growth.
function linearRange(ys) {
  const [least, most] = [Math.min(...ys), Math.max(...ys)];
  const range = most - least > 0.05 * Math.abs(most) ? { grace: "5%" } : { suggestedMin: Math.min(0, 1.25 * least), suggestedMax: most > 0 ? 1.25 * most : 1 };
  return least >= 0 && least < 0.1 * most ? { min: 0, suggestedMax: 1.05 * most } : range;
}

// `chart` is as report/chart.hpp describes it.
function addSweepChart(charts, { name, file, x, y, log_x: logX, log_y: logY, curves }) {
  const points = curves.flatMap((curve) => curve.points);
  const xs = [...new Set(points.map((point) => point.x).filter((at) => at !== null))].sort((a, b) => a - b);
  const ys = points.flatMap((point) => [point.least, point.most]);
  const margin = (xs.at(-1) - xs[0]) / 25 || 1;
  const xRange = logX ? { min: xs[0] / 1.25, max: xs.at(-1) * 1.25 } : { min: xs[0] - margin, max: xs.at(-1) + margin };
  const isEven = xs.every((at, index) => index === 0 || at - xs[index - 1] > 2 * margin);
  if (xs.length <= 12 && x === DATA.x && (logX || isEven)) {
    xRange.afterBuildTicks = (scale) => (scale.ticks = xs.map((value) => ({ value })));
  }
  const highest = Math.max(...ys.map(Math.abs));
  const nearby = (height) => 0.01 * (logY ? height : highest);
  const datasets = curves.flatMap((curve, index) => curveDatasets(curve, coveredBy(curve, curves.slice(0, index), nearby), xRange));
  const words = (column) => column.replaceAll("_", " ");
  const scales = { x: axis(words(x), logX, xRange), y: axis(words(y), logY, logY ? {} : linearRange(ys)) };
  const { box } = addChart(charts, words(name), "scatter", { datasets }, scales, file.replace(/\.svg$/, ""));
  for (const curve of curves.filter((each) => each.conclusion)) add(box, "p", [curve.series, restyled(curve.conclusion)].filter(Boolean).join(": "));
  const fitted = curves.filter((curve) => curve.fits.length);
  if (!fitted.length) return;
  addTable(addFolded(box, "All fits"), ["series", "law", "fit", "95% interval of its last constant", "misfit", "ruled out"],
    fitted.flatMap((curve) => curve.fits.map((fit) => [curve.series, fit.law, restyled(fit.formula),
      fit.interval ? fit.interval.map(show).join(" to ") : null, `${(100 * fit.misfit).toFixed(2)}%`, fit.plausible ? "no" : "yes"])));
}

// A setting's value is kept as it was typed, and is shown as any other number.
function addWideTable(parent, { columns, rows }) {
  const isText = (column) => ["digest", "graph", "seed"].includes(columns[column]);
  const shown = (cell, column) => (isText(column) ? String(cell ?? "") : typeof cell === "string" && /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell);
  addTable(parent, columns, rows.map((row) => row.map(shown)));
}

// Graphs of one generator are named once, with the parameters that vary left open.
function graphNames() {
  const families = new Map();
  for (const graph of DATA.overview.graphs) {
    const key = /^[\w-]+:/.test(graph) ? graph.replace(/=[^,]*/g, "") : graph;
    families.set(key, [...(families.get(key) ?? []), graph.split(",")]);
  }
  return [...families.values()].map(([first, ...others]) =>
    first.map((part, index) => (others.every((other) => other[index] === part) ? part : part.replace(/=.*/, "=…"))).join(","));
}

function addThresholds(page, { key, rate, columns, rows }) {
  add(page, "h2", `The least ${key} at which ${show(100 * rate)}% of the runs succeed`);
  add(page, "p", "rate_low to rate_high is Wilson's 95% interval. The least value falls between least_low and least_high " +
    "in 95% of resamplings of the seeds, and the plots' bars show that range.");
  const width = columns.indexOf("remark") + 1;
  addWideTable(page, { columns: columns.slice(0, width), rows: rows.map((row) => row.slice(0, width)) });
}

function renderSweep(page) {
  const { overview } = DATA;
  const algorithms = overview.algorithms.join(", ");
  document.title = `${algorithms} – Lockstep`;
  add(page, "h1", algorithms);
  add(page, "p", `A sweep of ${count(overview.runs, "run")} on ${graphNames().join("; ")}.`);
  if (DATA.thresholds) addThresholds(page, DATA.thresholds);
  add(page, "p", (DATA.thresholds ? "Points are means over the seeds at each threshold" : "Points are means over seeds, bars run from the least to the most") +
    ". A curve with a formula is the law that the data chose. A ring marks a point with invalid runs.");
  const runs = (...statuses) => statuses.reduce((sum, status) => sum + (overview.statuses[status] ?? 0), 0);
  if (runs("failed", "unchecked")) add(page, "p", `${runs("failed", "unchecked")} run(s) failed or were not fully checked; see the table.`, "alarm");
  if (overview.points_left_out) add(page, "p", `The curves leave out ${count(overview.points_left_out, "point")} at which a run failed.`, "alarm");
  if (runs("stalled")) add(page, "p", `${runs("stalled")} run(s) stalled under their faults. Their counts are kept.`);
  if (runs("invalid")) {
    add(page, "p", `${runs("invalid")} run(s) gave an invalid output.` +
      (DATA.format_version > 1 ? " They count towards rounds, traffic and the effects of faults, and not towards sizes." : ""), overview.faulty.invalid ? "alarm" : "");
  }
  const charts = add(page, "div", undefined, "charts");
  for (const chart of DATA.charts) addSweepChart(charts, chart);
  if (DATA.differences?.main.length) {
    const { columns, rows, main } = DATA.differences;
    add(page, "h2", "Differences on the same graphs and seeds");
    add(page, "p", "These are at the largest x, and low to high is their 95% interval. differences.csv has all the others.");
    addTable(page, columns, main.map((index) => rows[index]));
  }
  add(page, "h2", "Details");
  add(page, "p", "The other figures are in results.csv and fits.csv. To draw one, name it in the config's y.");
  if (DATA.rates) addWideTable(addFolded(page, "Success rates, with Wilson's 95% intervals"), DATA.rates);
  addWideTable(addFolded(page, DATA.rows.length < overview.runs ? `The first ${show(DATA.rows.length)} runs` : "All runs"), DATA);
}
