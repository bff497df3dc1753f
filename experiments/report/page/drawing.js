// Where a graph's vertices and edges are on a canvas that zooms and pans. It knows nothing of time.

const MOST_ZOOM = 200;
const MOST_SHAPES_IN_MOTION = 5000;

const along = ([[x0, y0], [x1, y1]], share) => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function distanceToSegment([x, y], segment) {
  const [[x0, y0], [x1, y1]] = segment;
  const share = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1);
  const nearest = along(segment, clamp(share, 0, 1));
  return Math.hypot(x - nearest[0], y - nearest[1]);
}

// The item with the least distance, if that is below `reach`.
function nearestOf(items, distanceOf, reach = Infinity) {
  let nearest;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < reach) [nearest, reach] = [item, distance];
  }
  return nearest;
}

class Drawing {
  view = { k: 1, x: 0, y: 0 };

  // `repaint` is called when the places have changed.
  constructor(canvas, graph, repaint) {
    Object.assign(this, { canvas, graph, repaint });
    this.layout = graph.places ? placeByCoordinates(graph.places, graph.edges) : layOut(graph.names.length, graph.edges);
    const box = boundsOf(this.layout);
    if (!graph.places && box.height > box.width) this.layout = this.layout.map(([x, y]) => [y, x]);
    // A narrow page has the canvas as high as the graph needs.
    canvas.style.setProperty("--shape", graph.places ? clamp(box.height / box.width || 1, 0.8, 1.2) : 1);
    if (typeof d3 !== "undefined") this.addGestures();
    this.fit();
    new ResizeObserver(() => {
      if (canvas.clientWidth === 0 || (canvas.clientWidth === this.width && canvas.clientHeight === this.height)) return;
      this.fit();
      this.zoomTo(1);
    }).observe(canvas);
  }

  // One finger scrolls the page until the drawing is zoomed. A double click is two clicks.
  addGestures() {
    const isGesture = (event) => !event.button && (!event.touches || event.touches.length > 1 || this.view.k > 1);
    this.gestures = d3.zoom().scaleExtent([1, MOST_ZOOM]).clickDistance(4).touchable(true)
      .filter(() => isGesture(d3.event)).on("zoom", () => this.setView(d3.event.transform));
    d3.select(this.canvas).call(this.gestures).on("dblclick.zoom", null);
  }

  fit() {
    // A page that is not yet displayed has no size.
    const [width, height] = [this.canvas.clientWidth || 800, this.canvas.clientHeight || 500];
    Object.assign(this, { width, height });
    const box = boundsOf(this.layout);
    const margin = 26;
    const scale = Math.min((width - 2 * margin) / (box.width || 1e-300), (height - 2 * margin) / (box.height || 1e-300));
    this.fitted = this.layout.map(([x, y]) => [width / 2 + (x - box.left - box.width / 2) * scale, height / 2 + (y - box.top - box.height / 2) * scale]);
    this.gestures?.translateExtent([[0, 0], [width, height]]);
    this.place();
  }

  place() {
    const { k, x, y } = this.view;
    this.places = this.fitted.map((place) => [k * place[0] + x, k * place[1] + y]);
    // The room that a vertex has, were they spread evenly.
    this.spacing = k * Math.sqrt((this.width * this.height) / this.places.length);
    this.radius = clamp(this.spacing / 9, 1.5, 6.5);
    this.stroke = clamp((k * Math.sqrt((this.width * this.height) / (this.graph.edges.length + 1))) / 18, 0.4, 1.4);
  }

  // While the view moves, a picture that is slow to paint is only stretched.
  setView(view) {
    this.view = view;
    this.canvas.style.touchAction = view.k > 1 ? "none" : "pan-y";
    this.place();
    const isSlow = this.painted?.shapes > MOST_SHAPES_IN_MOTION;
    if (isSlow) this.stretchPainted();
    clearTimeout(this.timer);
    this.timer = setTimeout(this.repaint, isSlow ? 200 : 0);
  }

  stretchPainted() {
    const { canvas, painted, view, width, height } = this;
    if (!painted.copy) {
      painted.copy = Object.assign(document.createElement("canvas"), { width: canvas.width, height: canvas.height });
      painted.copy.getContext("2d").drawImage(canvas, 0, 0);
    }
    const scale = view.k / painted.view.k;
    const pen = Object.assign(canvas.getContext("2d"), { globalAlpha: 1 });
    pen.clearRect(0, 0, width, height);
    pen.drawImage(painted.copy, view.x - scale * painted.view.x, view.y - scale * painted.view.y, scale * width, scale * height);
  }

  // `centre` is a place of the unzoomed drawing.
  zoomTo(zoom, centre = [(this.width / 2 - this.view.x) / this.view.k, (this.height / 2 - this.view.y) / this.view.k]) {
    const k = clamp(zoom, 1, MOST_ZOOM);
    const [x, y] = [this.width, this.height].map((size, axis) => clamp(size / 2 - k * centre[axis], size * (1 - k), 0));
    if (!this.gestures) return this.setView({ k, x, y });
    d3.select(this.canvas).call(this.gestures.transform, d3.zoomIdentity.translate(x, y).scale(k));
  }

  // Comes close enough to tell these vertices from their neighbours, as far as they all stay in view.
  zoomOn(vertices) {
    const box = boundsOf(vertices.map((vertex) => this.fitted[vertex]));
    const closeEnough = this.spacing > 45 ? this.view.k : (100 * this.view.k) / this.spacing;
    this.zoomTo(Math.min(closeEnough, (0.7 * this.width) / box.width, (0.7 * this.height) / box.height), [box.left + box.width / 2, box.top + box.height / 2]);
  }

  bringIntoView(vertex) {
    if (!this.isInView(this.places[vertex], -20)) this.zoomTo(this.view.k, this.fitted[vertex]);
  }

  isInView([x, y], margin = 0) {
    return x >= -margin && y >= -margin && x <= this.width + margin && y <= this.height + margin;
  }

  mayBeInView([[x0, y0], [x1, y1]]) {
    return Math.max(x0, x1) >= 0 && Math.max(y0, y1) >= 0 && Math.min(x0, x1) <= this.width && Math.min(y0, y1) <= this.height;
  }

  // Edges with the same two ends run side by side.
  segmentOf({ source, target, lane }) {
    const [from, to] = [this.places[source], this.places[target]];
    if (!lane) return [from, to];
    const aside = ((source < target ? lane : -lane) * 4.5 * this.stroke) / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
    return [from, to].map(([x, y]) => [x - (to[1] - from[1]) * aside, y + (to[0] - from[0]) * aside]);
  }

  vertexAt([x, y], reach) {
    return nearestOf(this.places.keys(), (vertex) => Math.hypot(this.places[vertex][0] - x, this.places[vertex][1] - y), this.radius + reach);
  }

  // Of two that are about as near, the kept one is meant.
  edgeAt(place, edges) {
    return nearestOf(edges, (edge) => distanceToSegment(place, this.segmentOf(edge)) + (edge.isKept ? 0 : 2), 12);
  }

  // The next vertex in a direction, or the one in the middle of the view if there is none to start from.
  vertexToward(from, [dx, dy]) {
    if (from === undefined) return this.vertexAt([this.width / 2, this.height / 2], Infinity);
    return nearestOf(this.places.keys(), (vertex) => {
      const [x, y] = [0, 1].map((axis) => this.places[vertex][axis] - this.places[from][axis]);
      return x * dx + y * dy > 0 ? x * dx + y * dy + 2 * Math.abs(x * dy - y * dx) : Infinity;
    }) ?? from;
  }

  paint(picture) {
    const sharpness = Math.max(1, devicePixelRatio);
    // Setting the size clears it.
    Object.assign(this.canvas, { width: Math.round(sharpness * this.width), height: Math.round(sharpness * this.height) });
    const pen = this.canvas.getContext("2d");
    pen.scale(sharpness, sharpness);
    picture.paint(pen);
    clearTimeout(this.timer);
    this.painted = { view: this.view, shapes: picture.layers.reduce((sum, { items }) => sum + items.length, 0) };
  }
}
