// The spanner's part of a run's report.
PROBLEM.subgraphName = "spanner";

PROBLEM.request = ({ spanner }) => `stretch ${spanner.stretch}, ${spanner.faults} ${spanner.fault_kind} fault(s)`;

const faultsInWords = ({ faults, fault_kind: kind }) => count(faults, `failed ${kind}`, kind === "edge" ? "failed edges" : "failed vertices");

PROBLEM.answer = ({ graph, spanner }) => `It keeps ${show(spanner.edges)} of ${count(graph.edges, "edge")}` +
  (spanner.added_edges === undefined ? "" : `, ${show(spanner.added_edges)} of them new`) + `, for stretch ${show(spanner.stretch)} with ${faultsInWords(spanner)}.`;

PROBLEM.existingEdges = (film) => film.edgesListed(film.edge_sets.keep ?? []);

PROBLEM.failingPart = ({ spanner }) => spanner.fault_kind;

PROBLEM.witness = (film) => {
  const { witness } = film.summary.spanner;
  if (!witness) return null;
  const numbered = (names) => names.map((name) => film.vertexNamed(name));
  return { vertices: numbered(witness.failed_vertices), edges: film.edgesListed(witness.failed_edges.map(numbered)), pair: numbered(witness.edge) };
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

// Dijkstra's, until all of `targets` are settled. Gives each settled vertex's {distance, parent}.
function shortestPaths(arcs, source, targets) {
  const settled = new Map();
  const heap = [[0, source]];
  const swap = (a, b) => ([heap[a], heap[b]] = [heap[b], heap[a]]);
  const left = new Set(targets);
  while (heap.length && left.size) {
    swap(0, heap.length - 1);
    const [distance, vertex, parent] = heap.pop();
    for (let at = 0, child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (heap[child + 1]?.[0] < heap[child][0]) child++;
      if (heap[at][0] <= heap[child][0]) break;
      swap(at, child);
    }
    if (settled.has(vertex)) continue;
    settled.set(vertex, { distance, parent });
    left.delete(vertex);
    for (const [next, length] of arcs[vertex]) {
      if (settled.has(next)) continue;
      for (let at = heap.push([distance + length, next, vertex]) - 1; at > 0 && heap[at][0] < heap[(at - 1) >> 1][0]; at = (at - 1) >> 1) swap(at, (at - 1) >> 1);
    }
  }
  return settled;
}

// Empty if there is none.
function pathTo(settled, target) {
  const path = [];
  for (let vertex = target; settled.has(vertex); vertex = settled.get(vertex).parent) path.unshift(vertex);
  return path;
}

// No pair is stretched more than the ends of some dropped edge are, so this is exact.
PROBLEM.underFailures = ({ names, edges, summary: { spanner, graph } }, isLive, pair) => {
  const inHops = spanner.weights_are ? spanner.weights_are === "costs" : spanner.stretch === 2;
  const [kept, dropped] = [names.map(() => []), names.map(() => [])];
  const beside = new Set();
  for (const edge of edges) {
    const { source, target, isKept } = edge;
    if (!isLive(edge)) {
      beside.add(source).add(target);
      continue;
    }
    const length = inHops ? 1 : edge.weight;
    (isKept ? kept : dropped)[source].push([target, length]);
    if (isKept && !graph.directed) kept[target].push([source, length]);
  }
  if (pair) return { pair, path: pathTo(shortestPaths(kept, pair[0], [pair[1]]), pair[1]) };
  if (graph.unlisted_pairs) return { text: "the page does not hold all pairs of so many points, so it cannot find the worst detour." };
  let worst = { stretch: 1 };
  for (let source = 0; source < names.length && worst.stretch < Infinity; source++) {
    const settled = shortestPaths(kept, source, dropped[source].map(([target]) => target));
    for (const [target, length] of dropped[source]) {
      const distance = settled.get(target)?.distance ?? Infinity;
      // Of equal detours, one beside a failure is the one to see.
      const nearness = beside.has(source) + beside.has(target);
      const isWorse = distance / length > worst.stretch || (distance / length === worst.stretch && nearness > worst.nearness);
      if (isWorse) worst = { stretch: distance / length, nearness, pair: [source, target], distance, length, settled };
    }
  }
  if (!worst.pair) return { text: "no distance is longer in the spanner than in the graph." };
  const path = pathTo(worst.settled, worst.pair[1]);
  const [from, to] = worst.pair.map((vertex) => names[vertex]);
  const found = path.length
    ? `the worst detour is from ${from} to ${to}: ${show(worst.distance)} in place of ${show(worst.length)}, which is ${show(worst.stretch)} times as long.`
    : `the spanner has no path from ${from} to ${to}, which the graph still joins.`;
  return { text: `${found} The promise is ${show(spanner.stretch)} times, for up to ${faultsInWords(spanner)}.`, pair: worst.pair, path };
};
