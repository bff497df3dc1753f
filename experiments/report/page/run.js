// The report of one run.

function verdictOf(summary) {
  if (summary.failures?.stalled_vertices) return "STALLED under its faults";
  if (summary.valid === undefined) return "";
  if (summary.valid) return `Valid ${summary.problem} ${summary.scope ?? ""}`.trim();
  return summary.valid === false ? `INVALID ${summary.problem}` : "Not fully checked";
}

function addAnswer(page, summary) {
  // Standard input, and the file to which Python writes a graph in memory.
  const isNameless = ["-", "graph.json"].includes(DATA.graph);
  addTitle(page, `${summary.algorithm} on ${isNameless ? `a graph of ${count(summary.graph.vertices, "vertex", "vertices")}` : DATA.graph}`);
  const line = add(page, "p", undefined, "answer");
  const verdict = verdictOf(summary);
  if (verdict) add(line, "b", `${verdict}. `, summary.valid ? "good" : "alarm");
  const cost = summary.rounds === null ? "" : `${count(summary.rounds, "round")} and ${count(summary.messages, "message")}.`;
  line.append([PROBLEM.answer(summary), cost].filter(Boolean).join(" "));
  if (summary.reason) add(page, "p", `Why: ${summary.reason}.`, "alarm");
}

function addCrashes(page, summary, nameOf) {
  add(page, "h2", "Faults");
  add(page, "p", `${DATA.failures}.`);
  if (!DATA.crashes.length) return;
  const byRound = [...groupBy(DATA.crashes, ([, round]) => round)].sort(([a], [b]) => a - b);
  addTable(add(page, "div", undefined, "long"), ["round", "crashed"], byRound.map(([round, crashes]) => [round, crashes.map(([name]) => nameOf(name)).join(", ")]));
  if (DATA.crashes.length < summary.failures.crashed) add(page, "p", "crashed.csv lists the others.");
}

function addFigures(page, summary) {
  const graph = summary.graph;
  add(page, "h2", "Figures");
  const size = `${show(graph.vertices)} vertices, ${show(graph.edges)} edges, ${graph.directed ? "directed" : "undirected"}, ` +
    (graph.weighted ? "weighted" : "unweighted");
  add(page, "p", [size, PROBLEM.request(summary), `seed ${DATA.seed}`, `digest ${summary.digest}`].filter(Boolean).join("; "));
  if (DATA.told && summary.phases.length) add(page, "p", `Nodes were told ${DATA.told}.`);
  const cards = add(page, "div", undefined, "cards");
  const card = (label, value) => add(add(cards, "div", label, "card"), "b", show(value));
  PROBLEM.addCards(card, summary);
  card("rounds", summary.rounds ?? "sequential");
  if (summary.phases.length) {
    card("messages", summary.messages);
    card("largest message", `${show(summary.max_message_bytes)} B`);
  }
  if (summary.congest.rounds !== null) card(`rounds at ${summary.congest.bandwidth_bytes} B an edge, at most`, summary.congest.rounds);
  if (summary.decided) card(`rounds to decide, on average (median ${show(summary.decided.median)}, at most ${show(summary.decided.max)})`, summary.decided.mean);
  if (summary.clusters) card(`clusters, the largest of ${show(summary.clusters.largest)}`, summary.clusters.count);
  for (const note of summary.notes) add(page, "p", `Note: ${note}`);
  if (summary.bounds.length) {
    addTable(page, ["quantity", "measured", "bound", "from"], summary.bounds.map((b) => [b.quantity, b.measured, b.bound, b.source]));
  }
}

function addTraffic(page, charts, summary, traffic) {
  add(page, "h2", "Traffic");
  addTable(page, ["phase", "rounds", "active rounds", "messages", "bytes", "largest message"],
    summary.phases.map((p) => [p.name, p.rounds, p.active_rounds, p.messages, p.bytes, p.max_message_bytes]));
  if (!traffic.length) return;
  for (const quantity of ["messages", "bytes"]) {
    const datasets = summary.phases.map((phase, index) => ({
      label: phase.name,
      backgroundColor: colour(index),
      borderWidth: 0,
      pointRadius: traffic.length > 200 ? 2 : 4,
      data: traffic.filter((row) => row.phase === phase.name && row[quantity] > 0).map((row) => ({ x: row.round, y: row[quantity] })),
    }));
    const box = addChart(charts, `${quantity === "bytes" ? "Bytes" : "Messages"} by round and phase`, "scatter", { datasets },
      { x: axis("round", false, { min: 0, suggestedMax: summary.rounds ?? 0 }), y: axis(quantity, true) });
    if (DATA.rounds_per_point > 1) add(box, "p", `Each point is the busiest of up to ${DATA.rounds_per_point} active rounds of a phase.`);
  }
  const sizes = summary.message_sizes;
  addChart(charts, "Message sizes", "bar",
    { labels: sizes.map((size) => `≤ ${show(size.up_to_bytes)}`), datasets: [{ backgroundColor: colour(0), data: sizes.map((size) => size.messages) }] },
    { x: { title: { display: true, text: "bytes" } }, y: axis("messages", true, { min: 0.8 }) });
}

function renderRun(page) {
  const summary = DATA.summary;
  addAnswer(page, summary);
  const film = DATA.drawing && new Film(DATA.drawing, summary, DATA.crashes);
  // For the browser's console, and for tests.
  if (film) window.player = new Player(page, film, summary);
  PROBLEM.addSections(page, { summary, film, player: window.player });
  if (DATA.failures) addCrashes(page, summary, (name) => film?.names[film.vertexNamed(name)] ?? name);
  addFigures(page, summary);
  const tables = add(page, "div");
  const charts = add(page, "div", undefined, "charts");
  if (summary.phases.length) addTraffic(tables, charts, summary, DATA.traffic);
  PROBLEM.addCharts(charts, summary);
  add(page, "h2", "Details");
  if (Object.keys(summary.metrics).length) addTable(page, ["measured", "value"], Object.entries(summary.metrics));
  add(addFolded(page, "All settings"), "pre", DATA.config);
}
