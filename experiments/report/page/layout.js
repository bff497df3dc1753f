// Places a graph in the plane so that distances on the page follow hops in the graph: pivot MDS for
// a start (Brandes and Pich 2006), then stress majorisation against the pivots and the neighbours.

function hopsFrom(neighbours, source) {
  const hops = new Map([[source, 0]]);
  for (const [vertex, distance] of hops) {
    for (const next of neighbours[vertex]) if (!hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

function pivotDistances(neighbours, members) {
  const nearest = members.map(() => Infinity);
  const pivots = [];
  for (let next = 0; pivots.length < Math.min(60, members.length); ) {
    const hops = hopsFrom(neighbours, members[next]);
    const distances = members.map((vertex) => hops.get(vertex));
    pivots.push({ vertex: members[next], distances });
    distances.forEach((distance, index) => (nearest[index] = Math.min(nearest[index], distance)));
    next = nearest.indexOf(Math.max(...nearest));
  }
  return pivots;
}

function principalAxes(pivots) {
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
  let rows = pivots.map(({ distances }) => distances.map((d) => d * d));
  rows = rows.map((row) => ((centre) => row.map((value) => value - centre))(mean(row)));
  const columnMeans = rows[0].map((_, index) => mean(rows.map((row) => row[index])));
  rows = rows.map((row) => row.map((value, index) => value - columnMeans[index]));
  const axes = [];
  for (const seed of [1, 2]) {
    let vector = rows[0].map((_, index) => Math.sin(seed * (index + 1)));
    for (let step = 0; step < 25; step++) {
      const weights = rows.map((row) => dot(row, vector));
      vector = vector.map((_, index) => rows.reduce((sum, row, pivot) => sum + weights[pivot] * row[index], 0));
      for (const earlier of axes) {
        const overlap = dot(earlier, vector);
        vector = vector.map((value, index) => value - overlap * earlier[index]);
      }
      const length = Math.sqrt(dot(vector, vector)) || 1;
      vector = vector.map((value) => value / length);
    }
    axes.push(vector);
  }
  return axes;
}

function placeComponent(neighbours, members, places) {
  const pivots = pivotDistances(neighbours, members);
  const [xs, ys] = principalAxes(pivots);
  const scale = (Math.sqrt(members.length) * Math.max(...pivots[0].distances)) / 3;
  // The jitter parts vertices that no pivot tells apart.
  members.forEach((vertex, index) => {
    places[vertex] = [xs[index] * scale + 0.2 * Math.sin(vertex * 7), ys[index] * scale + 0.2 * Math.cos(vertex * 11)];
  });
  const pivotWeight = members.length / pivots.length / 2;
  for (let sweep = 0; sweep < 60; sweep++) {
    members.forEach((vertex, index) => {
      const [x, y] = places[vertex];
      let [sumX, sumY, total] = [0, 0, 0];
      const pull = (other, wanted, weight) => {
        const [dx, dy] = [x - other[0], y - other[1]];
        const stretch = wanted / (Math.sqrt(dx * dx + dy * dy) || 1);
        sumX += weight * (other[0] + dx * stretch);
        sumY += weight * (other[1] + dy * stretch);
        total += weight;
      };
      for (const next of neighbours[vertex]) pull(places[next], 1, 1);
      for (const pivot of pivots) {
        const distance = pivot.distances[index];
        if (distance > 1) pull(places[pivot.vertex], distance, pivotWeight / (distance * distance));
      }
      if (total > 0) places[vertex] = [sumX / total, sumY / total];
    });
  }
}

function boundsOf(points) {
  const [xs, ys] = [points.map((point) => point[0]), points.map((point) => point[1])];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return { left, top, width: Math.max(...xs) - left, height: Math.max(...ys) - top };
}

// Components stand in rows, the largest first, each with room in proportion to its vertices.
function layOut(vertexCount, edges) {
  const neighbours = Array.from({ length: vertexCount }, () => []);
  for (const { source, target } of edges) {
    neighbours[source].push(target);
    neighbours[target].push(source);
  }
  const places = new Array(vertexCount);
  const components = [];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (places[vertex]) continue;
    components.push([...hopsFrom(neighbours, vertex).keys()]);
    placeComponent(neighbours, components.at(-1), places);
  }
  let [x, y, rowHeight] = [0, 0, 0];
  for (const members of components.sort((a, b) => b.length - a.length)) {
    const box = boundsOf(members.map((vertex) => places[vertex]));
    const scale = (Math.sqrt(members.length) - 1) / (Math.max(box.width, box.height) || 1);
    if (x > 1.2 * Math.sqrt(vertexCount)) [x, y, rowHeight] = [0, y + rowHeight, 0];
    for (const vertex of members) {
      places[vertex] = [x + (places[vertex][0] - box.left) * scale, y + (places[vertex][1] - box.top) * scale];
    }
    x += box.width * scale + 0.7;
    rowHeight = Math.max(rowHeight, box.height * scale + 0.7);
  }
  return places;
}

// North is up. A vertex without coordinates stands among its neighbours, or else in a corner.
function placeByCoordinates({ points, geographic }, edges) {
  const known = boundsOf(points.filter(Boolean));
  const squeeze = geographic ? Math.cos(((known.top + known.height / 2) * Math.PI) / 180) : 1;
  const places = points.map((point) => point && [point[0] * squeeze, -point[1]]);
  const nudge = Math.max(known.width * squeeze, known.height) / 80;
  for (let added = true; added; ) {
    const near = new Map();
    for (const { source, target } of edges) {
      for (const [lost, placed] of [[source, target], [target, source]]) {
        if (!places[lost] && places[placed]) near.set(lost, [...(near.get(lost) ?? []), places[placed]]);
      }
    }
    for (const [vertex, others] of near) {
      const mean = (axis) => others.reduce((sum, place) => sum + place[axis], 0) / others.length;
      places[vertex] = [mean(0) + nudge * Math.cos(vertex), mean(1) + nudge * Math.sin(vertex)];
    }
    added = near.size > 0;
  }
  return places.map((place) => place ?? [known.left * squeeze, -known.top]);
}
