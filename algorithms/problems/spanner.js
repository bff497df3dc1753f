// The spanner's part of a run's report.
PROBLEM.subgraphName = "spanner";

PROBLEM.request = ({ spanner }) => `stretch ${spanner.stretch}, ${spanner.faults} ${spanner.fault_kind} fault(s)`;

PROBLEM.addCards = (card, { graph, spanner, lp }) => {
  card("edges kept", `${show(spanner.edges)} (${((100 * spanner.edges) / (graph.edges || 1)).toFixed(1)}%)`);
  const weight = spanner.weight ?? spanner.cost;
  if (spanner.added_edges !== undefined) card(`edges added to the ${show(spanner.existing_edges)} that exist`, spanner.added_edges);
  if (spanner.cost !== weight) card("cost", spanner.cost);
  if (graph.weighted) card("total weight", weight);
  if (spanner.weight_over_forest) card("weight over a minimum spanning forest's", spanner.weight_over_forest);
  if (spanner.max_degree) card("largest degree", spanner.max_degree);
  if (spanner.stretch_reached) card("stretch without faults", spanner.stretch_reached);
  if (spanner.optimal) card(`optimal ${spanner.minimise}, by the lower bound`, spanner.lower_bound);
  else if (spanner.over_lower_bound) card(`${spanner.minimise} over the lower bound of ${show(spanner.lower_bound)}`, spanner.over_lower_bound);
  else if (spanner.cost_over_lower_bound) card(`cost over the lower bound of ${show(lp.lower_bound)}`, spanner.cost_over_lower_bound);
};

PROBLEM.addCharts = (charts, { spanner }) => {
  const stress = DATA.stress;
  if (!stress) return;
  const parts = spanner.fault_kind === "edge" ? "edges" : "vertices";
  const failures = stress.worst.map((_, count) => count);
  const top = 1.25 * Math.max(spanner.stretch, ...stress.worst.filter((value) => value !== null));
  const line = (label, index, data, more) => ({ label, data, borderColor: colour(index), backgroundColor: colour(index), ...more });
  const { box } = addChart(charts, `Worst stretch found as ${parts} fail`, "line", {
    labels: failures,
    datasets: [
      line("worst finite stretch", 0, stress.worst),
      line("promised", 2, failures.map((count) => (count <= spanner.faults ? spanner.stretch : null)), { borderDash: [6, 4], pointStyle: "rect", pointRadius: 6 }),
      line("some pair cut apart", 1, stress.cut_apart.map((pairs) => (pairs ? top : null)), { showLine: false, pointStyle: "triangle", pointRadius: 8 }),
    ],
  }, { x: { title: { display: true, text: `failed ${parts}` }, offset: true }, y: axis("stretch", false, { min: 0, suggestedMax: top * 1.08 }) });
  add(box, "p", `An adversary attacked the ends of ${show(stress.edges_tried)} of the edges left out, each time failing the ${spanner.fault_kind} that hurt most. The true worst case may be higher.`);
};
