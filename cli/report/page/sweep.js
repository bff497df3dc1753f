// The report of a sweep.

function curveDatasets(curve, index) {
  const style = { borderColor: colour(index), backgroundColor: colour(index) };
  const line = (data, borderWidth) => ({ ...style, data, borderWidth, showLine: true, pointRadius: 0 });
  const best = curve.fits[0];
  const label = [curve.series, best?.formula].filter(Boolean).join(": ");
  return [
    { ...style, label, pointRadius: 3.5, data: curve.points.map(({ x, mean }) => ({ x, y: mean })) },
    ...curve.points.map(({ x, least, most }) => line([{ x, y: least }, { x, y: most }], 1)),
    line(best ? curve.fitted : curve.points.map(({ x, mean }) => ({ x, y: mean })), 1.5),
  ];
}

function addQuantity(charts, quantity, curves) {
  const points = curves.flatMap((curve) => curve.points);
  const spansMuch = (values, factor) => Math.min(...values) > 0 && Math.max(...values) >= factor * Math.min(...values);
  const xs = [...new Set(points.map((point) => point.x))].sort((a, b) => a - b);
  const logX = spansMuch(xs, 10);
  const xRange = logX ? { min: xs[0] / 1.25, max: xs.at(-1) * 1.25 } : {};
  if (curves.every((curve) => curve.points.length === xs.length)) {
    xRange.afterBuildTicks = (scale) => (scale.ticks = xs.map((value) => ({ value })));
  }
  const name = quantity.replaceAll("_", " ");
  const { box, chart } = addChart(charts, name, "scatter", { datasets: curves.flatMap(curveDatasets) },
    { x: axis(DATA.x, logX, xRange), y: axis(name, spansMuch(points.map((point) => point.least), 20)) });
  addSvgLink(box, chart, `${quantity}.svg`);
  const fitted = curves.filter((curve) => curve.fits.length);
  for (const curve of fitted) add(box, "p", [curve.series, curve.conclusion].filter(Boolean).join(": "));
  if (!fitted.length) return;
  addTable(addFolded(box, "All fits"), ["series", "law", "fit", "95% interval of its last constant", "misfit", "ruled out"],
    fitted.flatMap((curve) => curve.fits.map((fit) => [curve.series, fit.law, fit.formula,
      fit.interval ? fit.interval.map(show).join(" to ") : "one seed", `${(100 * fit.misfit).toFixed(2)}%`, fit.plausible ? "no" : "yes"])));
}

function renderSweep(page) {
  document.title = "Sweep – Lockstep";
  add(page, "h1", `A sweep of ${show(DATA.rows.length)} runs`);
  add(page, "p", "Points are means over seeds, bars run from the least to the most, and a smooth curve is the law that fits best.");
  const status = DATA.columns.indexOf("status");
  const unwell = DATA.rows.filter((row) => row[status] !== "ok").length;
  if (unwell) add(page, "p", `${unwell} run(s) failed or gave no valid spanner; see the table.`, "alarm");
  const charts = add(page, "div", undefined, "charts");
  for (const quantity of new Set(DATA.curves.map((curve) => curve.quantity))) {
    addQuantity(charts, quantity, DATA.curves.filter((curve) => curve.quantity === quantity));
  }
  add(page, "h2", "Details");
  const runs = addFolded(page, "All runs");
  runs.style.cssText = "overflow-x: auto; white-space: nowrap";
  addTable(runs, DATA.columns, DATA.rows);
}
