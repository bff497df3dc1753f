// The worst detour under the failures that a reader has chosen.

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

// By vertex, [neighbour, length] for each way out.
function arcsOf({ names, summary }, edges, inHops) {
  const arcs = names.map(() => []);
  for (const { source, target, weight } of edges) {
    arcs[source].push([target, inHops ? 1 : weight]);
    if (!summary.graph.directed) arcs[target].push([source, inHops ? 1 : weight]);
  }
  return arcs;
}

function straightLine({ points }, measure, source, target) {
  const [[x1, y1], [x2, y2]] = [points[source], points[target]];
  if (measure === "euclidean") return Math.hypot(x2 - x1, y2 - y1);
  const radians = Math.PI / 180;
  const haversine = (degrees) => Math.sin((degrees * radians) / 2) ** 2;
  return 2 * 6371.0088 * Math.asin(Math.sqrt(haversine(y2 - y1) + Math.cos(y1 * radians) * Math.cos(y2 * radians) * haversine(x2 - x1)));
}

// The straight lines that candidates=all offers, as edges that were dropped. The page has rounded coordinates.
function* candidatesOf(film, measure) {
  const { points } = film.places;
  for (const source of points.keys()) {
    for (let target = film.summary.graph.directed ? 0 : source; target < points.length; target++) {
      if (target === source || !points[source] || !points[target]) continue;
      const weight = straightLine(film.places, measure, source, target);
      const isBuilt = (edge) => edge.weight <= weight * 1.001 && (edge.source === source || !film.summary.graph.directed);
      if (!film.edgesBetween(source, target).some(isBuilt)) yield { source, target, weight };
    }
  }
}

// A function from a vertex to the [target, distance in the yardstick] of the pairs that can be the worst. Without demands,
// these are the ends of a dropped edge or, against the intact network, two vertices beside a failure.
function yardstickOf(film, { isLive, isDown, beside, inHops }) {
  const { against_intact: againstIntact, design } = film.summary.spanner;
  const edges = againstIntact ? film.edges : [...film.edges, ...(design?.candidates ? candidatesOf(film, design.candidates) : [])].filter(isLive);
  if (!DATA.pairs && !againstIntact) {
    const dropped = groupBy(edges.filter((edge) => !edge.isKept), ({ source }) => source);
    return (source) => (dropped.get(source) ?? []).map(({ target, weight }) => [target, inHops ? 1 : weight]);
  }
  const arcs = arcsOf(film, edges, inHops);
  const listed = DATA.pairs && groupBy(DATA.pairs, ([source]) => source);
  return (source) => {
    const others = listed ? (listed.get(source) ?? []).map(([, target]) => target) : beside.has(source) ? [...beside] : [];
    const targets = others.filter((target) => target !== source && !isDown(source) && !isDown(target));
    const settled = shortestPaths(arcs, source, targets);
    return targets.filter((target) => settled.has(target)).map((target) => [target, settled.get(target).distance]);
  };
}

PROBLEM.underFailures = (film, { isLive, isDown }, pair) => {
  const { names, edges, summary: { spanner, graph } } = film;
  const inHops = spanner.weights_are ? spanner.weights_are === "costs" : spanner.stretch === 2;
  const kept = arcsOf(film, edges.filter((edge) => edge.isKept && isLive(edge)), inHops);
  if (pair) return { pair, path: pathTo(shortestPaths(kept, pair[0], [pair[1]]), pair[1]) };
  if (graph.unlisted_pairs) return { text: "the page does not hold all pairs of so many points, so it cannot find the worst detour." };
  if (spanner.design?.candidates && !film.places?.is_whole) return { text: "the page does not hold the sites' heights, so it cannot find the worst detour." };
  const beside = new Set(edges.filter((edge) => !isLive(edge)).flatMap(({ source, target }) => [source, target]));
  const pairsOf = yardstickOf(film, { isLive, isDown, beside, inHops });
  let worst = { stretch: 1 };
  for (let source = 0; source < names.length && worst.stretch < Infinity; source++) {
    const pairs = pairsOf(source);
    const settled = shortestPaths(kept, source, pairs.map(([target]) => target));
    for (const [target, length] of pairs) {
      const distance = settled.get(target)?.distance ?? Infinity;
      // Of equal detours, one beside a failure is the one to see.
      const nearness = beside.has(source) + beside.has(target);
      const isWorse = distance / length > worst.stretch || (distance / length === worst.stretch && nearness > worst.nearness);
      if (isWorse) worst = { stretch: distance / length, nearness, pair: [source, target], distance, length, settled };
    }
  }
  const [own, yardstick] = [`the ${PROBLEM.subgraphName}`, spanner.against_intact ? "the intact network" : "the graph"];
  if (!worst.pair) return { text: `no distance${DATA.pairs ? " of a listed pair" : ""} is longer in ${own} than in ${yardstick}.` };
  const path = pathTo(worst.settled, worst.pair[1]);
  const [from, to] = worst.pair.map((vertex) => names[vertex]);
  const found = path.length
    ? `the worst detour is from ${from} to ${to}: ${show(worst.distance)} in place of ${show(worst.length)}, which is ${show(worst.stretch)} times as long.`
    : `${own} has no path from ${from} to ${to}, which ${yardstick} ${spanner.against_intact ? "" : "still "}joins.`;
  // Each demand may have a limit of its own.
  const promise = spanner.stretch === undefined || DATA.pairs ? "" : ` The promise is ${show(spanner.stretch)} times, for up to ${faultsInWords(spanner)}.`;
  return { text: found + promise, pair: worst.pair, path };
};
