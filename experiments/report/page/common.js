// What both kinds of report are built from. Text only ever enters the page as text nodes.
const DATA = JSON.parse(document.getElementById("data").textContent);
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#444444", "#8c9a1b", "#a0522d"];

// What a problem's script may replace.
const PROBLEM = {
  subgraphName: "subgraph",
  request: (summary) => "",
  addCards: (card, summary) => {},
  addCharts: (charts, summary) => {},
  // If set, a click fails a vertex. It is given the failed ones, and returns {text, edge, path}.
  underFailures: null,
};

const colour = (index) => PALETTE[index % PALETTE.length];

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  if (className) element.className = className;
  return element;
}

// Every number on a page is written by this.
function show(value) {
  if (value === null || value === undefined) return "–";
  if (typeof value !== "number") return String(value);
  if (value !== 0 && (Math.abs(value) < 1e-6 || Math.abs(value) >= 1e16)) return value.toExponential(3);
  return value.toLocaleString("en-US", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });
}

const count = (number, one, many = one + "s") => `${show(number)} ${number === 1 ? one : many}`;

// A table that is too wide scrolls, and only its columns of sentences wrap.
function addTable(parent, header, rows) {
  const table = add(add(parent, "div", undefined, "scrolls"), "table");
  const classOf = (column) => rows.some((row) => typeof row[column] === "number") ? "number"
    : rows.some((row) => show(row[column]).length > 40 && show(row[column]).includes(" ")) ? "prose" : "";
  const classes = header.map((_, column) => classOf(column));
  for (const [index, row] of [header, ...rows].entries()) {
    const line = add(table, "tr");
    row.forEach((cell, column) => add(line, index === 0 ? "th" : "td", show(cell), classes[column]));
  }
}

function addButton(parent, text, onclick) {
  return Object.assign(add(parent, "button", text), { type: "button", onclick });
}

function addFolded(parent, title) {
  const details = add(parent, "details");
  add(details, "summary", title);
  return details;
}

function axis(title, logarithmic, more = {}) {
  const definition = { type: logarithmic ? "logarithmic" : "linear", title: { display: true, text: title }, ticks: { callback: (value) => show(value), maxRotation: 0 }, ...more };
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
function addChart(parent, title, type, data, scales, fileName = title) {
  const box = add(parent, "div");
  add(box, "h2", title);
  if (typeof Chart === "undefined") {
    add(box, "p", "No plot: this build of Lockstep lacks Chart.js. A build with it adds the plots with `lockstep report`.");
    return { box };
  }
  const canvas = add(add(box, "div", undefined, "plot"), "canvas");
  canvas.parentNode.style.height = `${300 + 16 * Math.min(12, data.datasets.filter((set) => set.label?.length > 14).length + 2)}px`;
  const legend = { display: data.datasets.some((set) => set.label), labels: { boxWidth: 8, usePointStyle: true, filter: (item) => item.text } };
  const options = { animation: false, maintainAspectRatio: false, scales, plugins: { legend } };
  const chart = new Chart(canvas, { type, data, options });
  addSvgLink(box, chart, `${fileName.toLowerCase().replace(/\W+/g, "_")}.svg`);
  return { box, chart };
}
