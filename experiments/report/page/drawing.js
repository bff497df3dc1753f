// The graph with its chosen edges and clusters, and a slider that shows who sent in each round.

// North is up. A vertex without coordinates stands among its neighbours, or else in a corner.
function placeByCoordinates({ points, geographic }, edges) {
  const known = boundsOf(points.filter(Boolean));
  const squeeze = geographic ? Math.cos(((known.top + known.height / 2) * Math.PI) / 180) : 1;
  const places = points.map((point) => point && [point[0] * squeeze, -point[1]]);
  const nudge = Math.max(known.width * squeeze, known.height) / 80;
  for (let added = true; added; ) {
    const near = new Map();
    for (const [source, target] of edges) {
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

// A label that would cover an earlier one is left out.
function paintLabels(canvas, places, labels) {
  const pen = canvas.getContext("2d");
  Object.assign(pen, { font: "20px sans-serif", fillStyle: "#27324a" });
  const taken = [];
  labels.forEach((label, vertex) => {
    const width = pen.measureText(label).width;
    const [x, y] = [Math.min(places[vertex][0] + 12, canvas.width - width), Math.max(20, places[vertex][1] - 10)];
    if (taken.some((box) => Math.abs(box.y - y) < 20 && x < box.x + box.width && box.x < x + width)) return;
    taken.push({ x, y, width });
    pen.fillText(label, x, y);
  });
}

function fitToCanvas(places, canvas, mayTurn) {
  let box = boundsOf(places);
  if (mayTurn && box.height > box.width) {
    places = places.map(([x, y]) => [y, x]);
    box = boundsOf(places);
  }
  const margin = 24;
  const scale = Math.min((canvas.width - 2 * margin) / (box.width || 1), (canvas.height - 2 * margin) / (box.height || 1));
  return places.map(([x, y]) => [
    canvas.width / 2 + (x - box.left - box.width / 2) * scale,
    canvas.height / 2 + (y - box.top - box.height / 2) * scale,
  ]);
}

function* expandRanges(text) {
  for (const range of text.split(" ")) {
    const [first, last = first] = range.split("-").map(Number);
    for (let vertex = first; vertex <= last; vertex++) yield vertex;
  }
}

function paintEdges(canvas, places, edges, hasSubgraph) {
  const pen = canvas.getContext("2d");
  const thin = edges.length > 3000;
  for (const kept of [0, 1]) {
    pen.strokeStyle = kept ? "#27324a" : hasSubgraph ? "#c3c9d6" : "#9aa3b5";
    pen.lineWidth = (kept ? 1.8 : 1.2) * (thin ? 0.55 : 1);
    for (const [source, target, isKept] of edges) {
      if (isKept !== kept) continue;
      pen.beginPath();
      pen.moveTo(...places[source]);
      pen.lineTo(...places[target]);
      pen.stroke();
    }
  }
}

function addDrawing(parent, drawing) {
  add(parent, "h2", "The graph");
  add(parent, "p", (drawing.has_subgraph ? `Dark edges are in the ${PROBLEM.subgraphName}. ` : "") +
    (drawing.clusters.length ? "Colours are the clusters of the first decomposition. " : "") +
    (drawing.places ? "Vertices stand at their coordinates. " : "") + "Point at a vertex for its name.");
  const slider = Object.assign(add(parent, "input"), { type: "range", min: 0, max: drawing.rounds.length, value: 0 });
  slider.setAttribute("aria-label", "round");
  slider.hidden = drawing.rounds.length === 0;
  const caption = add(parent, "p");
  const size = { width: 2000, height: 1200 };
  const canvas = Object.assign(add(parent, "canvas", undefined, "drawing"), size);
  const backdrop = Object.assign(document.createElement("canvas"), size);
  const places = drawing.places
    ? fitToCanvas(placeByCoordinates(drawing.places, drawing.edges), canvas, false)
    : fitToCanvas(layOut(drawing.names.length, drawing.edges), canvas, true);
  paintEdges(backdrop, places, drawing.edges, drawing.has_subgraph);
  const labels = drawing.labels.length || drawing.names.every((name) => /^\d+$/.test(name)) ? drawing.labels : drawing.names;
  if (labels.length <= 300) paintLabels(backdrop, places, labels);

  const pen = canvas.getContext("2d");
  const radius = Math.max(3, Math.min(11, 150 / Math.sqrt(places.length)));
  const dot = (vertex, fill, scale = 1) => {
    pen.fillStyle = fill;
    pen.beginPath();
    pen.arc(...places[vertex], radius * scale, 0, 2 * Math.PI);
    pen.fill();
  };
  slider.oninput = () => {
    const round = drawing.rounds[slider.value - 1];
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.globalAlpha = round ? 0.35 : 1;
    pen.drawImage(backdrop, 0, 0);
    places.forEach((_, vertex) => dot(vertex, colour(drawing.clusters[vertex] ?? 0)));
    pen.globalAlpha = 1;
    if (round) for (const vertex of expandRanges(round.senders)) dot(vertex, "#e0112b", 1.3);
    caption.textContent = round
      ? `Round ${show(round.round)}, ${round.phase}: ${show(round.messages)} messages from the red vertices.`
      : slider.hidden ? "" : "The result. Move the slider to go through the rounds in which messages moved.";
  };
  slider.oninput();
  canvas.onmousemove = (event) => {
    const zoom = canvas.width / canvas.clientWidth;
    const near = places.findIndex(([x, y]) => Math.hypot(x - event.offsetX * zoom, y - event.offsetY * zoom) < radius + 5);
    canvas.title = near < 0 ? "" : drawing.names[near];
  };
}
