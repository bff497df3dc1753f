// Writes a laid-out Chart.js scatter chart again as vector graphics, for a paper.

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
  for (const set of chart.data.datasets) {
    const points = set.data.map((point) => [x.getPixelForValue(point.x).toFixed(1), y.getPixelForValue(point.y).toFixed(1)]);
    if (set.showLine) put(svg, "polyline", { points: points.join(" "), fill: "none", stroke: set.borderColor, "stroke-width": set.borderWidth, "stroke-dasharray": set.borderDash?.join(" ") ?? "none" });
    for (const [cx, cy] of set.pointRadius ? points : []) put(svg, "circle", { cx, cy, r: set.pointRadius, fill: set.backgroundColor, stroke: set.borderColor });
  }
  named.forEach((set, row) => {
    put(svg, "circle", { cx: left + 4, cy: chart.height + 18 * row + 8, r: 4, fill: set.backgroundColor, stroke: set.borderColor });
    put(svg, "text", { x: left + 14, y: chart.height + 18 * row + 12 }, set.label);
  });
  return new XMLSerializer().serializeToString(svg);
}

function addSvgLink(box, chart, fileName) {
  if (!chart) return;
  const link = Object.assign(add(add(box, "p"), "a", "Save as SVG"), { download: fileName });
  link.href = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(chartAsSvg(chart));
}
