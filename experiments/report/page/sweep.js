// The report of a sweep.

function curveDatasets(curve, index) {
  const style = { borderColor: colour(index), backgroundColor: colour(index) };
  const line = (data, borderWidth) => ({ ...style, data, borderWidth, showLine: true, pointRadius: 0 });
  const best = curve.fits[0];
  const label = [curve.series, best?.formula].filter(Boolean).join(": ");
  return [
    { ...style, label, pointRadius: 3.5, data: curve.points.map(({ x, mean }) => ({ x, y: mean })) },
    ...curve.points.map(({ x, least, most }) => line([{ x, y: least }, { x, y: most }], 1)),
    { ...style, backgroundColor: "transparent", pointRadius: 8, data: curve.points.filter((point) => point.invalid).map(({ x, mean }) => ({ x, y: mean })) },
    line(best ? curve.fitted : curve.points.map(({ x, mean }) => ({ x, y: mean })), 1.5),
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

function addQuantity(charts, quantity, curves, xName = DATA.x) {
  const theory = theoryOf(quantity);
  const points = [...curves, ...theory].flatMap((curve) => curve.points);
  const spansMuch = (values, factor) => Math.min(...values) > 0 && Math.max(...values) >= factor * Math.min(...values);
  const xs = [...new Set(points.map((point) => point.x))].sort((a, b) => a - b);
  const logX = spansMuch(xs, 10);
  const xRange = logX ? { min: xs[0] / 1.25, max: xs.at(-1) * 1.25 } : {};
  if (xs.length <= 12 && xName === DATA.x) {
    xRange.afterBuildTicks = (scale) => (scale.ticks = xs.map((value) => ({ value })));
  }
  const datasets = [...curves.flatMap(curveDatasets), ...theory.map((curve, index) => theoryDatasets(curve, theory.length > 1 ? index : 7))];
  const name = quantity.replaceAll("_", " ");
  const { box, chart } = addChart(charts, name, "scatter", { datasets },
    { x: axis(xName, logX, xRange), y: axis(name, spansMuch(points.map((point) => point.least), 20)) });
  addSvgLink(box, chart, `${quantity.replace(/\W+/g, "_")}.svg`);
  const fitted = curves.filter((curve) => curve.fits.length);
  for (const curve of fitted) add(box, "p", [curve.series, curve.conclusion].filter(Boolean).join(": "));
  if (!fitted.length) return;
  addTable(addFolded(box, "All fits"), ["series", "law", "fit", "95% interval of its last constant", "misfit", "ruled out"],
    fitted.flatMap((curve) => curve.fits.map((fit) => [curve.series, fit.law, fit.formula,
      fit.interval ? fit.interval.map(show).join(" to ") : "one seed", `${(100 * fit.misfit).toFixed(2)}%`, fit.plausible ? "no" : "yes"])));
}

function addWideTable(parent, { columns, rows }) {
  const box = add(parent, "div");
  box.style.cssText = "overflow-x: auto; white-space: nowrap";
  addTable(box, columns, rows);
}

function addThresholds(page, { key, rate, columns, rows }) {
  add(page, "h2", `The least ${key} at which ${show(100 * rate)}% of the runs succeed`);
  add(page, "p", "rate_low to rate_high is Wilson's 95% interval. The least value falls between least_low and least_high " +
    "in 95% of resamplings of the seeds, and the plots' bars show that range.");
  const width = columns.indexOf("remark") + 1;
  addWideTable(page, { columns: columns.slice(0, width), rows: rows.map((row) => row.slice(0, width)) });
}

function renderSweep(page) {
  document.title = "Sweep – Lockstep";
  add(page, "h1", `A sweep of ${show(DATA.rows.length)} runs`);
  if (DATA.thresholds) addThresholds(page, DATA.thresholds);
  add(page, "p", (DATA.thresholds ? "Points are means over the seeds at each threshold" : "Points are means over seeds, bars run from the least to the most") +
    ", and a smooth curve is the law that was chosen.");
  const count = (...statuses) => DATA.rows.filter((row) => statuses.includes(row[DATA.columns.indexOf("status")])).length;
  if (count("failed", "unchecked")) add(page, "p", `${count("failed", "unchecked")} run(s) failed or were not fully checked; see the table.`, "alarm");
  if (count("invalid")) {
    add(page, "p", `${count("invalid")} run(s) gave an invalid output.` +
      (DATA.format_version > 1 ? " They count towards rounds and traffic only, and a ring marks the points that have any." : ""), DATA.rates ? "" : "alarm");
  }
  const charts = add(page, "div", undefined, "charts");
  const quantities = new Set(DATA.curves.map((curve) => curve.quantity).filter((quantity) => !quantity.endsWith("_in_theory")));
  const addNamed = (quantity) => addQuantity(charts, quantity, DATA.curves.filter((curve) => curve.quantity === quantity));
  const [first, ...others] = quantities;
  if (first) addNamed(first);
  if (DATA.quality) addQuantity(charts, DATA.quality.name, DATA.quality.series, "rounds");
  others.forEach(addNamed);
  add(page, "h2", "Details");
  if (DATA.rates) addWideTable(addFolded(page, "Success rates, with Wilson's 95% intervals"), DATA.rates);
  addWideTable(addFolded(page, "All runs"), DATA);
}
