// Paints a graph: its edges, its vertices, and the messages of a round. It knows nothing of time.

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
  Object.assign(pen, { font: "22px sans-serif", fillStyle: "#27324a", strokeStyle: "#fff", lineWidth: 5, lineJoin: "round" });
  const taken = [];
  labels.forEach((label, vertex) => {
    const width = pen.measureText(label).width;
    const [x, y] = [Math.min(places[vertex][0] + 12, canvas.width - width), Math.max(20, places[vertex][1] - 10)];
    if (taken.some((box) => Math.abs(box.y - y) < 20 && x < box.x + box.width && box.x < x + width)) return;
    taken.push({ x, y, width });
    pen.strokeText(label, x, y);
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

const INK = { kept: "#1c2747", dropped: "#e0a458", plain: "#a9b1c2", message: "#7a2fd0", alarm: "#d1102b" };

class Drawing {
  // The canvas has two pixels for each of the page's, so that marks are as large on a phone.
  constructor(canvas, graph, width) {
    const size = { width: 2 * width, height: Math.round(2 * width * (width < 600 ? 1 : 0.62)) };
    this.canvas = Object.assign(canvas, size);
    this.pen = canvas.getContext("2d");
    this.graph = graph;
    this.places = graph.places
      ? fitToCanvas(placeByCoordinates(graph.places, graph.edges), canvas, false)
      : fitToCanvas(layOut(graph.names.length, graph.edges), canvas, true);
    this.radius = Math.max(3, Math.min(15, size.height / 7 / Math.sqrt(this.places.length)));
    this.stroke = Math.max(0.8, Math.min(3, size.height / 14 / Math.sqrt(graph.edges.length + 1)));
  }

  clear() {
    this.pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
  }

  // `part` gives the stretch of each line to paint, from its first end.
  lines(pairs, style, width, { dash = [], part = [0, 1], alpha = 1 } = {}) {
    const pen = Object.assign(this.pen, { strokeStyle: style, lineWidth: width, globalAlpha: alpha });
    pen.setLineDash(dash);
    for (const [from, to] of pairs) {
      pen.beginPath();
      for (const share of part) pen.lineTo(...this.between(from, to, share));
      pen.stroke();
    }
    pen.setLineDash([]);
    pen.globalAlpha = 1;
  }

  between(from, to, share) {
    return [0, 1].map((axis) => this.places[from][axis] + share * (this.places[to][axis] - this.places[from][axis]));
  }

  edges(isDown, { faint, withDropped }) {
    const live = this.graph.edges.filter(([source, target]) => !isDown(source) && !isDown(target));
    const alpha = faint ? 0.3 : 1;
    const hasSubgraph = this.graph.has_subgraph && !faint;
    if (withDropped || faint) this.lines(live.filter((edge) => !edge[2] || !hasSubgraph), hasSubgraph ? INK.dropped : INK.plain, this.stroke * 0.8, { alpha: faint ? 0.6 : 0.85 });
    if (hasSubgraph) this.lines(live.filter((edge) => edge[2]), INK.kept, this.stroke * 1.3, { alpha });
  }

  // Each is a bar that has gone `progress` of the way to its receiver, with its head there.
  messages(pairs, style, progress) {
    this.lines(pairs, style, this.stroke * 1.5, { part: [Math.max(0, progress - 0.3), progress], alpha: 0.8 });
    if (pairs.length > 1500) return;
    for (const [from, to] of pairs) this.disc(this.between(from, to, progress), Math.min(this.radius / 2, 2 * this.stroke), style);
  }

  disc(place, radius, fill, outline, width = 1.5) {
    const pen = Object.assign(this.pen, { fillStyle: fill, strokeStyle: outline ?? "transparent", lineWidth: width });
    pen.beginPath();
    pen.arc(...place, radius, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }

  // A vertex without a colour is hollow.
  vertex(vertex, fill) {
    this.disc(this.places[vertex], this.radius, fill ?? "#fff", fill ? "#fff" : "#6b7488");
  }

  ring(vertex, style) {
    this.disc(this.places[vertex], this.radius + 4, "transparent", style, 3);
  }

  cross(vertex) {
    const [[x, y], arm] = [this.places[vertex], this.radius + 4];
    const pen = Object.assign(this.pen, { strokeStyle: INK.alarm, lineWidth: 5 });
    pen.beginPath();
    for (const side of [-1, 1]) {
      pen.moveTo(x - arm, y - side * arm);
      pen.lineTo(x + arm, y + side * arm);
    }
    pen.stroke();
  }

  labels() {
    const { labels, names } = this.graph;
    const shown = labels.length || (names.length > 40 && names.every((name) => /^\d+$/.test(name))) ? labels : names;
    if (shown.length <= 300) paintLabels(this.canvas, this.places, shown);
  }

  // The nearest one within a finger's reach of a pointer event, or undefined.
  vertexAt(event) {
    const zoom = this.canvas.width / this.canvas.clientWidth;
    const distances = this.places.map(([x, y]) => Math.hypot(x - event.offsetX * zoom, y - event.offsetY * zoom));
    const least = Math.min(...distances);
    return least < this.radius + 24 ? distances.indexOf(least) : undefined;
  }
}
