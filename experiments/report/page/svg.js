// Writes a laid-out Chart.js chart again as vector graphics, for a paper.

const MARKER_CORNERS = {
  rect: [[-0.7, -0.7], [0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]],
  rectRot: [[0, -1], [1, 0], [0, 1], [-1, 0]],
  triangle: [[0, -1], [0.87, 0.5], [-0.87, 0.5]],
};

function chartAsSvg(chart) {
  const namespace = "http://www.w3.org/2000/svg";
  const put = (parent, tag, attributes, text) => {
    const element = parent.appendChild(document.createElementNS(namespace, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    if (text !== undefined) element.textContent = text;
    return element;
  };
  const named = chart.data.datasets.filter((set) => set.label);
  const { left, right, top, bottom } = chart.chartArea;
  const height = chart.height + 18 * named.length + 6;
  const width = Math.max(chart.width + 10, ...named.map((set) => left + 20 + 6.8 * set.label.length));
  const svg = put(document.createDocumentFragment(), "svg", {
    viewBox: `0 ${top - 10} ${width} ${height - top + 10}`, "font-family": "sans-serif", "font-size": 12,
  });
  put(svg, "rect", { y: top - 10, width: "100%", height: "100%", fill: "#fff" });
  const { x, y } = chart.scales;
  for (const tick of x.ticks) {
    const at = x.getPixelForValue(tick.value);
    put(svg, "path", { d: `M${at} ${top}V${bottom + 4}`, stroke: "#ddd" });
    put(svg, "text", { x: at, y: bottom + 18, "text-anchor": "middle" }, tick.label);
  }
  for (const tick of y.ticks) {
    const at = y.getPixelForValue(tick.value);
    put(svg, "path", { d: `M${left - 4} ${at}H${right}`, stroke: "#ddd" });
    put(svg, "text", { x: left - 7, y: at + 4, "text-anchor": "end" }, tick.label);
  }
  put(svg, "path", { d: `M${left} ${top}V${bottom}H${right}`, stroke: "#000", fill: "none" });
  put(svg, "text", { x: (left + right) / 2, y: bottom + 38, "text-anchor": "middle" }, x.options.title.text);
  put(svg, "text", { transform: `translate(14 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, y.options.title.text);
    const mark = (set, cx, cy, r) => {
    const paint = { fill: set.backgroundColor, stroke: set.borderColor ?? "none" };
    const corners = MARKER_CORNERS[set.pointStyle];
    if (!corners) return put(svg, "circle", { cx: cx.toFixed(1), cy: cy.toFixed(1), r, ...paint });
    put(svg, "polygon", { points: corners.map(([dx, dy]) => `${(cx + r * dx).toFixed(1)},${(cy + r * dy).toFixed(1)}`).join(" "), ...paint });
  };
  // Chart.js paints the first dataset last.
  for (const [index, set] of [...chart.data.datasets.entries()].reverse()) {
    const points = chart.getDatasetMeta(index).data.filter((point) => !point.skip && Number.isFinite(point.y));
    if (chart.config.type === "bar") {
      for (const bar of points.filter((point) => point.y < bottom)) {
        put(svg, "rect", { x: bar.x - bar.width / 2, y: bar.y, width: bar.width, height: bottom - bar.y, fill: set.backgroundColor });
      }
      continue;
    }
    if (set.showLine ?? chart.config.type === "line") {
      put(svg, "polyline", { points: points.map((point) => `${point.x.toFixed(1)},${point.y.toFixed(1)}`).join(" "), fill: "none",
        stroke: set.borderColor, "stroke-width": set.borderWidth ?? 2, "stroke-dasharray": set.borderDash?.join(" ") || "none" });
    }
    for (const point of set.pointRadius === 0 ? [] : points) mark(set, point.x, point.y, set.pointRadius ?? 3);
  }
  named.forEach((set, row) => {
    mark(set, left + 4, chart.height + 18 * row + 8, 4);
put(svg, "text", { x: left + 14, y: chart.height + 18 * row + 12 }, set.label);
  });
  return new XMLSerializer().serializeToString(svg);
}

function addSvgLink(box, chart, fileName) {
  const link = Object.assign(add(add(box, "p"), "a", "Save as SVG"), { download: fileName });
  link.href = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(chartAsSvg(chart));
}
