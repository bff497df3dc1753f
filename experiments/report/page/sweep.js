// The report of a sweep.

const MARKERS = ["circle", "rect", "triangle", "rectRot"];
const DASHES = [[], [9, 5], [2, 4], [12, 4, 2, 4]];

// How many earlier curves have a point where this one has. It is drawn around those, not over them.
function coveredBy(curve, earlier, ySpan) {
  const meets = (other) => curve.points.some((point) => other.points.some(({ x, mean }) => x === point.x && Math.abs(mean - point.mean) <= ySpan(mean)));
  return earlier.filter(meets).length;
}

const words = (column) => column.replaceAll("_", " ");

// A fit's formula and conclusion come as text, with some numbers such as 1.2e+04.
const restyled = (text) => text?.replace(/\d+(\.\d+)?e[+-]\d+|(?<![.\d])\d{4,}(\.\d+)?/g, (number) => show(Number(number)));

function curveDatasets(curve, layer, xRange) {
  const style = { borderColor: colour(curve.colour), backgroundColor: colour(curve.colour) };
  const line = (data, borderWidth, borderDash = []) => ({ ...style, data, borderWidth, borderDash, showLine: true, pointRadius: 0 });
  const means = (points) => points.map(({ x, mean }) => ({ x, y: mean }));
  const label = curve.fitted ? [curve.series, restyled(curve.fits[0].formula)].filter(Boolean).join(": ") : curve.label;
  if (curve.reference || curve.level) {
    const data = curve.level ? [xRange.min, xRange.max].map((x) => ({ x, y: curve.points[0].mean })) : means(curve.points);
    return [{ ...line(data, 1.5, curve.reference ? [6, 4] : []), label, pointStyle: "line", backgroundColor: "transparent" }];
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

const isSuccessChart = ({ y }) => Boolean(DATA.thresholds) && y === "success_rate";

// `chart` is as report/chart.hpp describes it.
function addSweepChart(charts, { name, file, x, y, log_x: logX, log_y: logY, curves }) {
  const points = curves.flatMap((curve) => curve.points);
  const xs = [...new Set(points.map((point) => point.x).filter((at) => at !== null))].sort((a, b) => a - b);
  const ys = points.flatMap((point) => [point.least, point.most]);
  const margin = (xs.at(-1) - xs[0]) / 25 || 1;
  const xRange = logX ? { min: xs[0] / 1.25, max: xs.at(-1) * 1.25 } : { min: xs[0] - margin, max: xs.at(-1) + margin };
  const isEven = xs.every((at, index) => index === 0 || at - xs[index - 1] > 2 * margin);
  if (xs.length <= 12 && [DATA.x, DATA.thresholds?.key].includes(x) && (logX || isEven)) {
    xRange.afterBuildTicks = (scale) => (scale.ticks = xs.map((value) => ({ value })));
  }
  const highest = Math.max(...ys.map(Math.abs));
  const nearby = (height) => 0.01 * (logY ? height : highest);
  const datasets = curves.flatMap((curve, series) =>
    curveDatasets(curve, coveredBy(curve, curves.slice(0, series), nearby), xRange).map((set) => ({ ...set, series })));
  const scales = { x: axis(words(x), logX, xRange), y: axis(words(y), logY, logY ? {} : isSuccessChart({ y }) ? { min: 0, max: 1.05 } : linearRange(ys)) };
  const box = addChart(charts, words(name), "scatter", { datasets }, scales, file.replace(/\.svg$/, ""));
  if (isSuccessChart({ y })) add(box, "p", "Each point is a value that the search tried, and its bar is Wilson's 95% interval.");
  for (const curve of curves.filter((each) => each.conclusion)) add(box, "p", [curve.series, restyled(curve.conclusion)].filter(Boolean).join(": "));
  const fitted = curves.filter((curve) => curve.fits.length);
  if (!fitted.length) return;
  addTable(addFolded(box, "All fits"), ["series", "law", "fit", "95% interval of its last constant", "misfit", "ruled out"],
    fitted.flatMap((curve) => curve.fits.map((fit) => [curve.series, fit.law, restyled(fit.formula),
      fit.interval ? fit.interval.map(show).join(" to ") : null, `${(100 * fit.misfit).toFixed(2)}%`, fit.plausible ? "no" : "yes"])));
}

// With a single x there is no curve to draw.
function hasOneX({ curves }) {
  return new Set(curves.flatMap(({ points }) => points.map(({ x }) => x)).filter((x) => x !== null)).size <= 1;
}

function addPointsAsTable(page, charts) {
  const rows = charts.flatMap(({ y, curves }) => curves.map(({ label, points: [{ mean, least, most, invalid }] }) =>
    [[words(y), label].filter(Boolean).join(", ") + (invalid ? ` (${count(invalid, "invalid run")})` : ""), mean, least === most ? "" : `${show(least)} to ${show(most)}`]));
  add(page, "h2", DATA.thresholds ? "At the threshold" : "Figures");
  addTable(page, ["figure", "mean", "range"], [...new Map(rows.map((row) => [row[0], row])).values()]);
}

// A setting's value is kept as it was typed, and is shown as any other number.
function addWideTable(parent, { columns, rows }) {
  const isText = (column) => ["digest", "graph", "seed"].includes(columns[column]);
  const shown = (cell, column) => (isText(column) ? String(cell ?? "") : typeof cell === "string" && /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell);
  addTable(parent, columns, rows.map((row) => row.map(shown)));
}

// Graphs of one generator are named once, with the parameters that vary left open.
function graphNames() {
  const isGenerated = (graph) => /^[\w-]+:/.test(graph);
  const parts = DATA.overview.graphs.map((graph) => (isGenerated(graph) ? graph.split(",") : [graph.replace(/.*\/(?=.)/, "")]));
  const families = groupBy(parts, (own) => (isGenerated(own[0]) ? own.join().replace(/=[^,]*/g, "") : own[0]));
  return [...families.values()].map(([first, ...others]) =>
    first.map((part, index) => (others.every((other) => other[index] === part) ? part : part.replace(/=.*/, "=…"))).join(","));
}

function addThresholds(page, { key, rate, labels, columns, rows }) {
  add(page, "h2", `The least ${key} at which ${show(100 * rate)}% of the runs succeed`);
  rows.forEach((cells, index) => {
    const row = Object.fromEntries(columns.map((column, at) => [column, cells[at]]));
    const least = row[`set_${key}`] ?? row[key];
    const line = add(page, "p", labels[index] ? `${labels[index]}: ` : "", "threshold");
    add(line, "b", least ? `${key} = ${least}` : "none", least ? "" : "alarm");
    line.append([
      row.rounds === null ? "" : `, with ${count(row.rounds, "round")}`,
      `. ${show(row.successes)} of ${count(row.runs, "run")} succeed${least ? "" : " at the last value"}.`,
      least ? ` In 95% of resamplings of the seeds it is ${row.least_high ? `from ${row.least_low} to ${row.least_high}` : `${row.least_low} or more`}.` : "",
      row.remark ? ` Note: ${row.remark}.` : "",
    ].join(""));
  });
}

function renderSweep(page) {
  const { overview } = DATA;
  addTitle(page, `${listed(overview.algorithms)} on ${listed(graphNames(), 3)}`);
  add(page, "p", `A sweep of ${count(overview.runs, "run")}.`);
  if (DATA.thresholds) addThresholds(page, DATA.thresholds);
  const runs = (...statuses) => statuses.reduce((sum, status) => sum + (overview.statuses[status] ?? 0), 0);
  if (runs("failed", "unchecked")) add(page, "p", `${runs("failed", "unchecked")} run(s) failed or were not fully checked; see the table.`, "alarm");
  if (overview.points_left_out) add(page, "p", `The curves leave out ${count(overview.points_left_out, "point")} at which a run failed.`, "alarm");
  if (runs("stalled")) add(page, "p", `${runs("stalled")} run(s) stalled under their faults. Their counts are kept.`);
  if (runs("invalid")) {
    add(page, "p", `${runs("invalid")} run(s) gave an invalid output.` +
      (DATA.format_version > 1 ? " They count towards rounds, traffic and the effects of faults, and not towards sizes." : ""), overview.faulty.invalid ? "alarm" : "");
  }
  const charts = add(page, "div", undefined, "charts");
  const drawn = DATA.charts.filter((chart) => !hasOneX(chart)).sort((a, b) => isSuccessChart(b) - isSuccessChart(a));
  for (const chart of drawn) addSweepChart(charts, chart);
  if (!drawn.every(isSuccessChart)) {
    add(page, "p", (DATA.thresholds ? `Points are means over the seeds, and against ${words(DATA.x)} they are those at each threshold` : "Points are means over seeds, bars run from the least to the most") +
      ". A curve with a formula is the law that the data chose. A ring marks a point with invalid runs. Click a series in a legend to hide it.");
  }
  if (DATA.charts.some(hasOneX)) addPointsAsTable(page, DATA.charts.filter(hasOneX));
  if (DATA.differences?.main.length) {
    const { columns, rows, main } = DATA.differences;
    add(page, "h2", "Differences on the same graphs and seeds");
    add(page, "p", "These are at the largest x, and low to high is their 95% interval. differences.csv has all the others.");
    addTable(page, columns, main.map((index) => rows[index]));
  }
  add(page, "h2", "Details");
  add(page, "p", "The other figures are in results.csv and fits.csv. To draw one, name it in the config's y.");
  if (DATA.thresholds) addWideTable(addFolded(page, "The thresholds, with all their figures"), DATA.thresholds);
  if (DATA.rates) addWideTable(addFolded(page, "Success rates, with Wilson's 95% intervals"), DATA.rates);
  addWideTable(addFolded(page, DATA.rows.length < overview.runs ? `The first ${show(DATA.rows.length)} runs` : "All runs"), DATA);
}
