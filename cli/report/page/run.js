// The report of one run.

function addHeadline(page, { graph, spanner, lp, ...summary }) {
  document.title = `${summary.algorithm} – Lockstep`;
  add(page, "h1", summary.algorithm);
  add(page, "p", `${show(graph.vertices)} vertices, ${show(graph.edges)} edges, ${graph.directed ? "directed" : "undirected"}, ` +
    `${graph.weighted ? "weighted" : "unweighted"}` +
    (spanner ? `; stretch ${spanner.stretch}, ${spanner.faults} ${spanner.fault_kind} fault(s)` : "") +
    `; seed ${summary.seed}; digest ${summary.digest}`);
  const cards = add(page, "div", undefined, "cards");
  const card = (label, value, className) => add(add(cards, "div", label, "card"), "b", show(value), className);
  if (spanner) {
    card("exact check", spanner.valid ? "valid" : spanner.valid === false ? "INVALID" : "not fully checked", spanner.valid ? "" : "alarm");
    card("edges kept", `${show(spanner.edges)} (${((100 * spanner.edges) / (graph.edges || 1)).toFixed(1)}%)`);
    if (graph.weighted) card("total weight", spanner.cost);
    if (spanner.cost_over_lower_bound) card(`cost over the lower bound of ${show(lp.lower_bound)}`, spanner.cost_over_lower_bound);
  }
  card("rounds", summary.rounds ?? "sequential");
  if (summary.phases.length) {
    card("messages", summary.messages);
    card("largest message", `${show(summary.max_message_bytes)} B`);
  }
  if (summary.congest.rounds !== null) card(`rounds at ${summary.congest.bandwidth_bytes} B an edge`, summary.congest.rounds);
  if (spanner?.witness) {
    const { edge, failed_vertices, failed_edges, graph_distance, spanner_distance } = spanner.witness;
    add(page, "p", `With {${[...failed_vertices, ...failed_edges.map((ends) => ends.join("–"))].join(", ")}} failed, ${edge.join(" and ")} ` +
      `are at distance ${graph_distance} in the graph and ${spanner_distance ?? "infinity"} in the spanner.`, "alarm");
  }
  for (const note of summary.notes) add(page, "p", `Note: ${note}`);
  if (summary.bounds.length) {
    addTable(page, ["quantity", "measured", "bound", "from"], summary.bounds.map((b) => [b.quantity, b.measured, b.bound, b.source]));
  }
}

function addTraffic(page, charts, summary, traffic) {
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
    const { box } = addChart(charts, `${quantity === "bytes" ? "Bytes" : "Messages"} by round and phase`, "scatter", { datasets },
      { x: axis("round", false, { min: 0, suggestedMax: summary.rounds ?? 0 }), y: axis(quantity, true) });
    if (DATA.rounds_per_point > 1) add(box, "p", `Each point is the busiest of up to ${DATA.rounds_per_point} active rounds of a phase.`);
  }
  const sizes = summary.message_sizes;
  addChart(charts, "Message sizes", "bar",
    { labels: sizes.map((size) => `≤ ${show(size.up_to_bytes)}`), datasets: [{ backgroundColor: colour(0), data: sizes.map((size) => size.messages) }] },
    { x: { title: { display: true, text: "bytes" } }, y: axis("messages", true, { min: 0.8 }) });
}

function addStress(charts, stress, spanner) {
  const failures = stress.worst.map((_, count) => count);
  const top = 1.25 * Math.max(spanner.stretch, ...stress.worst.filter((value) => value !== null));
  const line = (label, index, data, more) => ({ label, data, borderColor: colour(index), backgroundColor: colour(index), ...more });
  const { box } = addChart(charts, "Worst stretch found as vertices fail", "line", {
    labels: failures,
    datasets: [
      line("worst finite stretch", 0, stress.worst),
      line("promised", 2, failures.map((count) => (count <= spanner.faults ? spanner.stretch : null)), { borderDash: [6, 4], pointStyle: "rect", pointRadius: 6 }),
      line("some pair cut apart", 1, stress.cut_apart.map((pairs) => (pairs ? top : null)), { showLine: false, pointStyle: "triangle", pointRadius: 8 }),
    ],
  }, { x: { title: { display: true, text: "failed vertices" }, offset: true }, y: axis("stretch", false, { min: 0, suggestedMax: top * 1.08 }) });
  add(box, "p", `An adversary attacked the ends of ${show(stress.edges_tried)} of the edges left out, each time failing the vertex that hurt most. The true worst case may be higher.`);
}

function renderRun(page) {
  const summary = DATA.summary;
  addHeadline(page, summary);
  const tables = add(page, "div");
  const charts = add(page, "div", undefined, "charts");
  if (summary.phases.length) addTraffic(tables, charts, summary, DATA.traffic);
  if (DATA.stress) addStress(charts, DATA.stress, summary.spanner);
  if (DATA.drawing) addDrawing(page, DATA.drawing, summary.spanner !== null);
  add(page, "h2", "Details");
  if (Object.keys(summary.metrics).length) addTable(page, ["measured", "value"], Object.entries(summary.metrics));
  add(addFolded(page, "All settings"), "pre", DATA.config);
}
