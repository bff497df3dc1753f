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

function curveDatasets(curve, index, layer, withFit) {
  const style = { borderColor: colour(index), backgroundColor: colour(index) };
  const line = (data, borderWidth, borderDash = []) => ({ ...style, data, borderWidth, borderDash, showLine: true, pointRadius: 0 });
  const means = (points) => points.map(({ x, mean }) => ({ x, y: mean }));
  const best = withFit ? curve.fits[0] : undefined;
  const label = [curve.series, restyled(best?.formula)].filter(Boolean).join(": ");
  return [
    { ...style, ...(layer ? { backgroundColor: "transparent", borderWidth: 1.5 } : {}), label, pointStyle: MARKERS[index % MARKERS.length],
      pointRadius: 4 + 3 * Math.min(layer, 4), data: means(curve.points) },
    ...curve.points.map(({ x, least, most }) => line([{ x, y: least }, { x, y: most }], 1)),
    { ...style, backgroundColor: "transparent", pointRadius: 8, data: means(curve.points.filter((point) => point.invalid)) },
    line(best ? curve.fitted : means(curve.points), 1.5 + 1.5 * Math.min(layer, 3), DASHES[layer % DASHES.length]),
  ];
}

// A metric named X_in_theory is drawn beside X and least_X.
function theoryDatasets(curve, index) {
  const data = curve.points.map(({ x, mean }) => ({ x, y: mean }));
  return { label: [curve.series, "in theory"].filter(Boolean).join(": "), data, borderColor: colour(index), backgroundColor: "transparent",
    borderWidth: 1.5, borderDash: [6, 4], showLine: true, pointRadius: 0 };
}

function theoryOf(quantity) {
  const curves = DATA.curves.filter((curve) => curve.quantity === `${quantity.replace(/^least_/, "")}_in_theory`);
  const values = (curve) => JSON.stringify(curve.points.map(({ x, mean }) => [x, mean]));
  return curves.length && curves.every((curve) => values(curve) === values(curves[0])) ? [{ ...curves[0], series: "" }] : curves;
}

// A power of x is straight where both axes are logarithmic, and a linear law where neither is. Only
// slower growth gets a logarithmic x beside a linear y.
function chooseScales(curves, xs, ys) {
  const spans = (values, factor) => Math.min(...values) > 0 && Math.max(...values) >= factor * Math.min(...values);
  const isFast = (curve) => curve.fits.length ? !/^(log|constant)/.test(curve.fits[0].law) : spans(curve.points.map((point) => point.mean), 4);
  const wideX = spans(xs, 10);
  const logY = spans(ys, !wideX ? 1000 : curves.some(isFast) ? 4 : 20);
  return { logX: wideX && (logY || !curves.some(isFast)), logY };
}

// Nearly constant values are shown from zero, so that noise does not look like growth.
function linearRange(ys) {
  const [least, most] = [Math.min(...ys), Math.max(...ys)];
  const range = most - least > 0.05 * Math.abs(most) ? { grace: "5%" } : { suggestedMin: Math.min(0, 1.25 * least), suggestedMax: most > 0 ? 1.25 * most : 1 };
  return least >= 0 && least < 0.1 * most ? { min: 0, suggestedMax: 1.05 * most } : range;
}

function addQuantity(charts, quantity, curves, xName = DATA.x) {
  const theory = theoryOf(quantity);
  const points = [...curves, ...theory].flatMap((curve) => curve.points);
  const xs = [...new Set(points.map((point) => point.x))].sort((a, b) => a - b);
  const ys = points.flatMap((point) => [point.least, point.most]);
  const { logX, logY } = chooseScales(curves, xs, ys);
  const margin = (xs.at(-1) - xs[0]) / 25 || 1;
  const xRange = logX ? { min: xs[0] / 1.25, max: xs.at(-1) * 1.25 } : { min: xs[0] - margin, max: xs.at(-1) + margin };
  const isEven = xs.every((x, index) => index === 0 || x - xs[index - 1] > 2 * margin);
  if (xs.length <= 12 && xName === DATA.x && (logX || isEven)) {
    xRange.afterBuildTicks = (scale) => (scale.ticks = xs.map((value) => ({ value })));
  }
  const nearby = (y) => 0.01 * (logY ? y : Math.max(...ys.map(Math.abs)));
  // Laws of growth say nothing of what faults do.
  const withFit = !["crashes", "loss"].includes(xName);
  const datasets = [...curves.flatMap((curve, index) => curveDatasets(curve, index, coveredBy(curve, curves.slice(0, index), nearby), withFit)),
    ...theory.map((curve, index) => theoryDatasets(curve, theory.length > 1 ? index : 7))];
  const name = quantity.replaceAll("_", " ");
  const { box } = addChart(charts, name, "scatter", { datasets }, { x: axis(xName, logX, xRange), y: axis(name, logY, logY ? {} : linearRange(ys)) }, quantity);
  const fitted = curves.filter((curve) => withFit && curve.fits.length);
for (const curve of fitted) add(box, "p", [curve.series, restyled(curve.conclusion)].filter(Boolean).join(": "));
  if (!fitted.length) return;
  addTable(addFolded(box, "All fits"), ["series", "law", "fit", "95% interval of its last constant", "misfit", "ruled out"],
    fitted.flatMap((curve) => curve.fits.map((fit) => [curve.series, fit.law, restyled(fit.formula),
      fit.interval ? fit.interval.map(show).join(" to ") : "one seed", `${(100 * fit.misfit).toFixed(2)}%`, fit.plausible ? "no" : "yes"])));
}

// A setting's value is kept as it was typed, and is shown as any other number.
function addWideTable(parent, { columns, rows }) {
  const isText = (column) => ["digest", "graph", "seed"].includes(columns[column]);
  const shown = (cell, column) => (isText(column) ? String(cell ?? "") : typeof cell === "string" && /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell);
  addTable(parent, columns, rows.map((row) => row.map(shown)));
}

function valuesOf(column) {
  return [...new Set(DATA.rows.map((row) => row[DATA.columns.indexOf(column)]))];
}

// Graphs of one generator are named once, with the parameters that vary left open.
function graphNames() {
  const families = new Map();
  for (const graph of valuesOf("graph")) {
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
  const algorithms = valuesOf("algorithm").join(", ");
  document.title = `${algorithms} – Lockstep`;
  add(page, "h1", algorithms);
  add(page, "p", `A sweep of ${count(DATA.rows.length, "run")} on ${graphNames().join("; ")}.`);
  if (DATA.thresholds) addThresholds(page, DATA.thresholds);
  add(page, "p", (DATA.thresholds ? "Points are means over the seeds at each threshold" : "Points are means over seeds, bars run from the least to the most") +
    ", and a smooth curve is the law that was chosen. A ring marks a point with invalid runs.");
  const runs = (...statuses) => DATA.rows.filter((row) => statuses.includes(row[DATA.columns.indexOf("status")])).length;
  if (runs("failed", "unchecked")) add(page, "p", `${runs("failed", "unchecked")} run(s) failed or were not fully checked; see the table.`, "alarm");
  if (runs("stalled")) add(page, "p", `${runs("stalled")} run(s) stalled under their faults. Their counts are kept.`);
  if (runs("invalid")) {
    add(page, "p", `${runs("invalid")} run(s) gave an invalid output.` +
      (DATA.format_version > 1 ? " They count towards rounds, traffic and the effects of faults, and not towards sizes." : ""), DATA.rates || DATA.columns.includes("stalled") ? "" : "alarm");
  }
  const charts = add(page, "div", undefined, "charts");
  const quantities = new Set(DATA.curves.map((curve) => curve.quantity).filter((quantity) => !quantity.endsWith("_in_theory")));
  const addNamed = (quantity) => addQuantity(charts, quantity, DATA.curves.filter((curve) => curve.quantity === quantity));
  const isZero = (quantity) => DATA.curves.every((curve) => curve.quantity !== quantity || curve.points.every((point) => point.least === 0 && point.most === 0));
  const zero = [...quantities].filter(isZero);
  const [first, ...others] = [...quantities].filter((quantity) => !isZero(quantity));
  if (first) addNamed(first);
  if (DATA.quality) addQuantity(charts, DATA.quality.name, DATA.quality.series, "rounds");
  others.forEach(addNamed);
  add(page, "h2", "Details");
  if (zero.length) add(page, "p", `Always 0, and so not drawn: ${zero.join(", ").replaceAll("_", " ")}.`);
  if (DATA.rates) addWideTable(addFolded(page, "Success rates, with Wilson's 95% intervals"), DATA.rates);
  addWideTable(addFolded(page, "All runs"), DATA);
}
