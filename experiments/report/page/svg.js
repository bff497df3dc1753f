// Writes a laid-out Chart.js chart again as vector graphics, for a paper. Hidden series are left out.

const MARKER_CORNERS = {
  rect: [[-0.7, -0.7], [0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]],
  rectRot: [[0, -1], [1, 0], [0, 1], [-1, 0]],
  triangle: [[0, -1], [0.87, 0.5], [-0.87, 0.5]],
};

function chartAsSvg(chart) {
  const named = chart.data.datasets.filter((set, index) => set.label && chart.isDatasetVisible(index));
  const { left, right, top, bottom } = chart.chartArea;
  const height = chart.height + 18 * named.length + 6;
  const width = Math.max(chart.width + 10, ...named.map((set) => left + 40 + 6.8 * set.label.length));
  const svg = addSvg(document.createDocumentFragment(), "svg", {
    width, height: height - top + 10, viewBox: `0 ${top - 10} ${width} ${height - top + 10}`, "font-family": "sans-serif", "font-size": 12,
  });
  addSvg(svg, "rect", { y: top - 10, width: "100%", height: "100%", fill: "#fff" });
  const { x, y } = chart.scales;
  for (const tick of x.ticks) {
    const at = x.getPixelForValue(tick.value);
    addSvg(svg, "path", { d: `M${at} ${top}V${bottom + 4}`, stroke: "#ddd" });
    addSvg(svg, "text", { x: at, y: bottom + 18, "text-anchor": "middle" }, tick.label);
  }
  for (const tick of y.ticks) {
    const at = y.getPixelForValue(tick.value);
    addSvg(svg, "path", { d: `M${left - 4} ${at}H${right}`, stroke: "#ddd" });
    addSvg(svg, "text", { x: left - 7, y: at + 4, "text-anchor": "end" }, tick.label);
  }
  addSvg(svg, "path", { d: `M${left} ${top}V${bottom}H${right}`, stroke: "#000", fill: "none" });
  addSvg(svg, "text", { x: (left + right) / 2, y: bottom + 38, "text-anchor": "middle" }, x.options.title.text);
  addSvg(svg, "text", { transform: `translate(14 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, y.options.title.text);
  const mark = (set, cx, cy, r) => {
    const paint = { fill: set.backgroundColor === "transparent" ? "none" : set.backgroundColor, stroke: set.borderColor ?? "none" };
    const corners = MARKER_CORNERS[set.pointStyle];
    if (!corners) return addSvg(svg, "circle", { cx: cx.toFixed(1), cy: cy.toFixed(1), r, ...paint });
    addSvg(svg, "polygon", { points: corners.map(([dx, dy]) => `${(cx + r * dx).toFixed(1)},${(cy + r * dy).toFixed(1)}`).join(" "), ...paint });
  };
  const line = (set, points) => addSvg(svg, "polyline", { points: points.map((point) => `${point.x.toFixed(1)},${point.y.toFixed(1)}`).join(" "),
    fill: "none", stroke: set.borderColor, "stroke-width": set.borderWidth ?? 2, "stroke-dasharray": set.borderDash?.join(" ") || "none" });
  // Chart.js paints the first dataset last.
  for (const [index, set] of [...chart.data.datasets.entries()].reverse()) {
    if (!chart.isDatasetVisible(index)) continue;
    const points = chart.getDatasetMeta(index).data.filter((point) => !point.skip && Number.isFinite(point.y));
    if (chart.config.type === "bar") {
      for (const bar of points.filter((point) => point.y < bottom)) {
        addSvg(svg, "rect", { x: bar.x - bar.width / 2, y: bar.y, width: bar.width, height: bottom - bar.y, fill: set.backgroundColor });
      }
      continue;
    }
    if (set.showLine ?? chart.config.type === "line") line(set, points);
    for (const point of set.pointRadius === 0 ? [] : points) mark(set, point.x, point.y, set.pointRadius ?? 3);
  }
  named.forEach((set, row) => {
    const y = chart.height + 18 * row + 8;
    set.pointRadius === 0 ? line(set, [{ x: left, y }, { x: left + 24, y }]) : mark(set, left + 12, y, 4);
    addSvg(svg, "text", { x: left + 32, y: y + 4 }, set.label);
  });
  return svg;
}
