// What both kinds of report are built from. Text only ever enters the page as text nodes.
const DATA = JSON.parse(document.getElementById("data").textContent);
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#444444", "#8c9a1b", "#a0522d"];

// What a problem's script may replace.
const PROBLEM = {
  subgraphName: "subgraph",
  request: (summary) => "",
  addCards: (card, summary) => {},
  addCharts: (charts, summary) => {},
};

const colour = (index) => PALETTE[index % PALETTE.length];

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  if (className) element.className = className;
  return element;
}

function show(value) {
  if (value === null || value === undefined) return "–";
  if (typeof value !== "number") return String(value);
  return value.toLocaleString("en-US", Number.isInteger(value) ? {} : { maximumSignificantDigits: 4 });
}

function addTable(parent, header, rows) {
  const table = add(parent, "table");
  const isNumeric = (column) => (rows.some((row) => typeof row[column] === "number") ? "number" : "");
  const classes = header.map((_, column) => isNumeric(column));
  for (const [index, row] of [header, ...rows].entries()) {
    const line = add(table, "tr");
    row.forEach((cell, column) => add(line, index === 0 ? "th" : "td", show(cell), classes[column]));
  }
}

function addFolded(parent, title) {
  const details = add(parent, "details");
  add(details, "summary", title);
  return details;
}

function axis(title, logarithmic, more = {}) {
  const short = (value) => value.toLocaleString("en-US", { notation: Math.abs(value) >= 1e5 ? "compact" : "standard" });
  const definition = { type: logarithmic ? "logarithmic" : "linear", title: { display: true, text: title }, ticks: { callback: short, maxRotation: 0 }, ...more };
  if (logarithmic && !more.afterBuildTicks) {
    definition.afterBuildTicks = (scale) => {
      const leading = scale.max / scale.min > 300 ? ["1"] : ["1", "2", "5"];
      const round = scale.ticks.filter((tick) => leading.includes(tick.value.toExponential().split("e")[0]));
      if (round.length >= 2) scale.ticks = round;
    };
  }
  return definition;
}

// A dataset without a label stays out of the legend. Without Chart.js there is no `chart`.
function addChart(parent, title, type, data, scales) {
  const box = add(parent, "div");
  add(box, "h2", title);
  if (typeof Chart === "undefined") {
    add(box, "p", "No plot: this build of Lockstep lacks Chart.js. A build with it adds the plots with `lockstep report`.");
    return { box };
  }
  const canvas = add(add(box, "div", undefined, "plot"), "canvas");
  canvas.parentNode.style.height = `${300 + 16 * Math.min(12, data.datasets.filter((set) => set.label?.length > 14).length + 2)}px`;
  const legend = { display: data.datasets.some((set) => set.label), labels: { boxWidth: 12, filter: (item) => item.text } };
  const options = { animation: false, maintainAspectRatio: false, scales, plugins: { legend } };
  return { box, chart: new Chart(canvas, { type, data, options }) };
}
