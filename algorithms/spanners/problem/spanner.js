// The spanner's part of a run's report.
PROBLEM.subgraphName = "spanner";

PROBLEM.request = ({ spanner }) => `stretch ${spanner.stretch}, ${spanner.faults} ${spanner.fault_kind} fault(s)`;

const faultsInWords = ({ faults, fault_kind: kind }) => count(faults, `failed ${kind}`, kind === "vertex" ? "failed vertices" : undefined);

PROBLEM.answer = ({ graph, spanner }) => `It keeps ${show(spanner.edges)} of ${count(graph.edges, "edge")}` +
  (spanner.added_edges === undefined ? "" : `, ${show(spanner.added_edges)} of them new`) + `, for stretch ${show(spanner.stretch)} with ${faultsInWords(spanner)}.`;

PROBLEM.existingEdges = (film) => film.edgesListed(DATA.plan?.filter((link) => !link.is_new).map(({ ends, length }) => [...ends, length]) ?? film.edge_sets.keep ?? []);

PROBLEM.failingPart = ({ spanner }) => (spanner.fault_kind === "vertex" ? "vertex" : "edge");

// From the names in a witness or an audit, to what Player.showFailures takes.
function failuresIn(film, { failed_vertices: vertices, failed_edges: edges, edges_of_groups: grouped = [] }, pair) {
  const numbered = (names) => names.map((name) => film.vertexNamed(name));
  const ofGroups = grouped.flatMap((ends) => film.edgesBetween(...numbered(ends)));
  return { vertices: numbered(vertices), edges: [...film.edgesListed(edges.map(numbered)), ...ofGroups], pair: pair && numbered(pair) };
}

PROBLEM.witness = (film) => {
  const { witness } = film.summary.spanner;
  return witness ? failuresIn(film, witness, witness.edge) : null;
};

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
  const box = addChart(charts, `Worst stretch found as ${parts} fail`, "line", {
    labels: failures,
    datasets: [
      line("worst finite stretch", 0, stress.worst),
      line("promised", 2, failures.map((count) => (count <= spanner.faults ? spanner.stretch : null)), { borderDash: [6, 4], pointStyle: "rect", pointRadius: 6 }),
      line("some pair cut apart", 1, stress.cut_apart.map((pairs) => (pairs ? top : null)), { showLine: false, pointStyle: "triangle", pointRadius: 8 }),
    ],
  }, { x: { title: { display: true, text: `failed ${parts}` }, offset: true }, y: axis("stretch", false, { min: 0, suggestedMax: top * 1.08 }) });
  add(box, "p", `An adversary attacked the ends of ${show(stress.edges_tried)} of the edges left out, each time failing the ${spanner.fault_kind} that hurt most. The true worst case may be higher.`);
};

PROBLEM.addSections = (page, { summary: { spanner }, film, player }) => {
  const curve = spanner.design?.curve ?? [];
  if (curve.length > 1) {
    const spent = spanner.minimise === "cost" ? "cost" : "new edges";
    const line = (label, index, data, more) => ({ label, data, borderColor: colour(index), backgroundColor: colour(index), ...more });
    addChart(add(page, "div", undefined, "charts"), "What each stretch costs", "scatter", {
      datasets: [
        line("designs found", 0, curve.map(({ stretch, objective }) => ({ x: stretch, y: objective })), { showLine: true }),
        line("budget", 1, [curve[0], curve.at(-1)].map(({ stretch }) => ({ x: stretch, y: spanner.design.budget })), { showLine: true, borderDash: [6, 4], pointRadius: 0 }),
      ],
    }, { x: axis("stretch", false), y: axis(spent, false, { min: 0 }) });
  }
  const added = (DATA.plan ?? []).filter((link) => link.is_new);
  if (!added.length || !film) return;
  add(page, "h2", "New links");
  add(page, "p", "Without a link, the pair beside it would be too far apart under that failure. plan.csv has these and the links that exist.");
  addTable(add(page, "div", undefined, "long"), ["from", "to", "length", "price", "needed between", "when this fails"], added.map(({ ends, length, price, need }) =>
    [...ends.map((end) => film.labels[end]), Number(length), Number(price), need[0] && `${need[0]} and ${need[1]}`, need[2]]),
  (row) => player.pointAt(added[row].ends));
};
