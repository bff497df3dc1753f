// What both kinds of report are built from. Text only ever enters the page as text nodes.
const DATA = JSON.parse(document.getElementById("data").textContent);
const DARK_MODE = matchMedia("(prefers-color-scheme: dark)");
// These serve on both backgrounds.
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#777777", "#8c9a1b", "#a0522d"];

// What a problem's script may replace. The functions are given the run's summary, or its Film.
const PROBLEM = {
  subgraphName: "subgraph",
  request: (summary) => "",
  // The result in a few words.
  answer: (summary) => "",
  addCards: (card, summary) => {},
  addCharts: (charts, summary) => {},
  // Goes below the drawing. It is given {summary, film, player}.
  addSections: (page, run) => {},
  // Those of the subgraph's edges that were there before the run.
  existingEdges: (film) => [],
  // What a click on the result fails: "vertex", "edge" or nothing.
  failingPart: (summary) => null,
  // Is given tests for the edges that are left and the vertices that are not, and perhaps two vertices to ask about. Returns {text, pair, path}.
  underFailures: (film, { isLive, isDown }, pair) => ({}),
  // The failures that make the output invalid, as Player.showFailures takes them.
  witness: (film) => null,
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

// A table that is too wide scrolls, and only its columns of sentences wrap. With `showRow`, each row has a button for it.
function addTable(parent, header, rows, showRow) {
  const table = add(add(parent, "div", undefined, "scrolls"), "table");
  const classOf = (column) => rows.some((row) => typeof row[column] === "number") ? "number"
    : rows.some((row) => show(row[column]).length > 40 && show(row[column]).includes(" ")) ? "prose" : "";
  const classes = header.map((_, column) => classOf(column));
  for (const [index, row] of [header, ...rows].entries()) {
    const line = add(table, "tr");
    row.forEach((cell, column) => add(line, index === 0 ? "th" : "td", show(cell), classes[column]));
    if (!showRow) continue;
    const cell = line.insertCell(0);
    if (index > 0) addButton(cell, "Show", () => showRow(index - 1));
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

// A link that makes its file when it is clicked, so that the file is what the page then shows.
function addSvgLink(parent, name, makeSvg) {
  const link = Object.assign(add(parent, "a", "Save as SVG"), { href: "#", download: `${name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "_")}.svg` });
  link.onclick = () => {
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(makeSvg())], { type: "image/svg+xml" }));
  };
}

// XML cannot hold control characters.
function addSvg(parent, tag, attributes, text) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = String(text).replace(/[\0-\x1f\ufffe\uffff]/g, " ");
  return element;
}

function addTitle(page, title) {
  document.title = `${title} – Lockstep`;
  add(page, "h1", title);
}

// The first few, and how many more there are.
function listed(items, most = 6) {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${show(items.length - most)} more` : "");
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    groups.has(key) ? groups.get(key).push(item) : groups.set(key, [item]);
  }
  return groups;
}
