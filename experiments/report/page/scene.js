// Turns what the player is at into a Picture, and a key that explains just the marks in it.

const LIGHT_INK = { paper: "#ffffff", text: "#1c2330", kept: "#1c2747", dropped: "#e0a458", existing: "#009e73", plain: "#a9b1c2",
  outline: "#6b7488", message: "#7a2fd0", alarm: "#d1102b", found: "#e69f00", ground: "75%, 89%", member: "65%, 42%" };
const DARK_INK = { paper: "#14181f", text: "#e4e8f0", kept: "#e4e8f0", dropped: "#96692c", existing: "#2fd3a0", plain: "#5b657a",
  outline: "#9aa3b5", message: "#b98cff", alarm: "#ff6b6b", found: "#ffc23d", ground: "42%, 22%", member: "70%, 62%" };

const FAILED_DASH = [5, 4];

class Scene {
  picture = new Picture();
  key = [];

  // `progress` is how far the round's messages have gone.
  constructor(player, ink, progress) {
    const { film, drawing, frame, view } = player;
    Object.assign(this, { player, ink, film, drawing, frame });
    this.isResult = frame.time === Infinity;
    this.values = view.valuesAt(frame);
    this.edges = film.edges.filter((edge) => player.isLive(edge));
    const shown = film.shownAt(frame);
    const hasOwnCentres = view.kind === "centres" && (this.isResult || !shown.centres.length);
    this.centres = hasOwnCentres ? this.values : this.isResult ? [] : shown.centres.map((centre) => (centre < 0 ? null : centre));

    this.addClusters();
    if (!this.isResult) this.addValues(shown.edges);
    else if (player.edgeView) this.addValues(player.edgeView.edges, player.edgeView);
    else if (film.has_subgraph) this.addSubgraph();
    else this.addEdges(this.edges, { stroke: ink.plain, width: drawing.stroke });
    for (const partners of player.views.filter(({ kind }) => kind === "partners")) this.addPartners(partners);
    if (frame.round) this.addMessages(progress);
    this.addTrouble();
    this.addVertices();
    this.addRings();
    this.addLabels();
  }

  placesOf(vertices) {
    return [...vertices].map((vertex) => this.drawing.places[vertex]).filter((place) => this.drawing.isInView(place, 20));
  }

  // These add their marks, and with a label an entry of the key.
  addSegments(segments, style, label, arrows = false) {
    const visible = segments.filter((segment) => this.drawing.mayBeInView(segment));
    const head = { fill: style.stroke, alpha: style.alpha };
    this.picture.lines(visible, style);
    if (arrows) this.picture.arrowheads(visible, 4 * this.drawing.stroke + 2 * style.width, this.drawing.radius, head);
    if (!label || !segments.length) return;
    this.explainLine(label, style, arrows);
  }

  explainLine(label, style, arrows) {
    this.key.push({ label, draw: (picture, [x, y]) => {
      picture.lines([[[x - 10, y], [x + 9, y]]], { ...style, width: Math.max(1, style.width) });
      if (arrows) picture.arrowheads([[[x - 10, y], [x + 12, y]]], 8, 0, { fill: style.stroke });
    } });
  }

  addEdges(edges, style, label) {
    this.addSegments(edges.map((edge) => this.drawing.segmentOf(edge)), style, label, this.film.summary.graph.directed);
  }

  addPairs(pairs, ...rest) {
    this.addSegments(pairs.map((pair) => pair.map((vertex) => this.drawing.places[vertex])), ...rest);
  }

  // `shape` is the name of one of Picture's methods.
  addMarks(shape, vertices, size, style, label) {
    this.picture[shape](this.placesOf(vertices), size, style);
    if (label && [...vertices].length) this.explainMark(label, shape, style);
  }

  explainMark(label, shape, style) {
    this.key.push({ label, draw: (picture, place) => picture[shape]([place], shape === "diamonds" ? 7 : 5, style) });
  }

  clusterColour(centre, shade = this.ink.member) {
    return `hsl(${this.hues.get(centre) ?? 200}, ${shade})`;
  }

  // A cluster lies on a patch of its colour. One of a single vertex has none.
  addClusters() {
    const { centres, drawing, ink } = this;
    const members = groupBy(this.film.names.keys(), (vertex) => (this.player.isDown(vertex) ? null : centres[vertex] ?? null));
    this.clusters = new Map([...members].filter(([centre, own]) => centre !== null && (own.length > 1 || own[0] !== centre)));
    this.hues = huesOfClusters(this.clusters, centres, this.film.neighbours);
    const inside = groupBy(this.edges.filter(({ source, target }) => centres[source] === centres[target]), ({ source }) => centres[source]);
    const width = clamp(0.6 * drawing.spacing, 4, 30);
    for (const [centre, own] of this.clusters) {
      const ground = this.clusterColour(centre, ink.ground);
      this.addPairs((inside.get(centre) ?? []).map(({ source, target }) => [source, target]), { stroke: ground, width });
      this.addMarks("discs", own, width / 2, { fill: ground });
    }
    if (this.clusters.size) this.explainLine(`${count(this.clusters.size, "cluster")} of several vertices`, { stroke: this.clusterColour(null, ink.ground), width: 10 });
  }

  addSubgraph() {
    const { ink, player, drawing: { stroke } } = this;
    const { existing } = player;
    if (player.showsDropped) this.addEdges(this.edges.filter((edge) => !edge.isKept), { stroke: ink.dropped, width: 0.8 * stroke, alpha: 0.8 }, "dropped");
    this.addEdges(this.edges.filter((edge) => existing.has(edge)), { stroke: ink.existing, width: 2.4 * stroke }, "existing");
    this.addEdges(this.edges.filter((edge) => edge.isKept && !existing.has(edge)), { stroke: ink.kept, width: 1.4 * stroke }, existing.size ? "new" : `in the ${PROBLEM.subgraphName}`);
  }

  // Where the two ends of an edge differ, each has its half.
  addValues(byVertex, palette = {}) {
    const { drawing, ink, player } = this;
    const { directed } = this.film.summary.graph;
    const valueAt = (vertex, other) => {
      const value = byVertex[vertex]?.values.get(other) ?? null;
      return value === null ? null : { name: byVertex[vertex].name, value };
    };
    const styleOf = ({ name, value }) => {
      if (palette.colourOf) return { stroke: palette.colourOf(value), width: 2 * drawing.stroke };
      const { most, isBinary } = player.scales.get(name);
      const share = Math.ceil((24 * Math.abs(value)) / most) / 24;
      return { stroke: ink.kept, width: (isBinary ? 1.4 : 2.8 * share) * drawing.stroke, dash: value < 0 ? [4, 3] : undefined };
    };
    const [bare, pieces, names] = [[], [], new Set()];
    for (const edge of this.edges) {
      const ends = [valueAt(edge.source, edge.target), valueAt(edge.target, directed ? -1 - edge.source : edge.source)];
      const [first, second] = [ends[0] ?? ends[1], ends[1] ?? ends[0]];
      if (!first?.value || !second?.value) bare.push(edge);
      if (!first) continue;
      const whole = drawing.segmentOf(edge);
      const halves = first.value === second.value ? [[first, whole, directed]] : [[first, [whole[0], along(whole, 0.5)], false], [second, [along(whole, 0.5), whole[1]], directed]];
      for (const [shown, segment, hasArrow] of halves) {
        names.add(shown.name);
        if (shown.value) pieces.push({ style: styleOf(shown), segment, hasArrow });
      }
    }
    const faint = { stroke: ink.outline, width: 0.7 * drawing.stroke, alpha: names.size ? 0.35 : 0.6 };
    this.addEdges(bare, faint);
    for (const alike of groupBy(pieces, ({ style, hasArrow }) => [style.stroke, style.width, style.dash, hasArrow].join()).values()) {
      this.addSegments(alike.map(({ segment }) => segment), alike[0].style, "", alike[0].hasArrow);
    }
    for (const name of [...names].slice(0, 3)) {
      const { most, isBinary, hasNegative } = player.scales.get(name);
      const samples = palette.key ?? (most === 0 ? [] : isBinary ? [1] : [most, most / 2, ...(hasNegative ? [-most] : [])]);
      for (const value of samples) this.explainLine(isBinary && !palette.key ? name : `${name} ${show(value)}`, styleOf({ name, value }));
      if (!palette.key && bare.length) this.explainLine(isBinary ? "other edges" : "0, or no value", faint);
    }
  }

  // Two that name each other are matched.
  addPartners({ name, valuesAt }) {
    const partners = valuesAt(this.frame);
    const pairs = [...partners.entries()].filter(([vertex, other]) => other !== null && other !== vertex && !this.player.isDown(other));
    const style = { stroke: this.ink.kept, width: 2.6 * this.drawing.stroke };
    this.addPairs(pairs.filter(([vertex, other]) => partners[other] === vertex && vertex < other), style, "matched");
    this.addPairs(pairs.filter(([vertex, other]) => partners[other] !== vertex), { ...style, width: 1.4 * this.drawing.stroke }, `to its ${name}`, true);
  }

  // Each is a bar that has gone `progress` of the way to its receiver. A lost one stops halfway.
  addMessages(progress) {
    const { drawing, ink, player } = this;
    for (const [lost, messages] of groupBy(player.messages, (message) => message.lost)) {
      const head = lost ? Math.min(progress, 0.5) : progress;
      const bars = messages.map(({ from, to }) => [Math.max(0, head - 0.3), head].map((share) => along([drawing.places[from], drawing.places[to]], share)));
      const stroke = lost ? ink.alarm : ink.message;
      this.addSegments(bars, { stroke, width: 1.3 * drawing.stroke, alpha: 0.8 }, lost ? "lost message" : "message");
      if (bars.length <= 1500) this.picture.discs(bars.map((bar) => bar[1]), Math.min(drawing.radius / 2, 2 * drawing.stroke), { fill: stroke });
    }
  }

  // The failed edges, the detour that is left, and the edges between a witness's vertices.
  addTrouble() {
    if (!this.isResult) return;
    const { drawing, film, ink, picture, player: { detour, failed, witness } } = this;
    const width = 1.5 + drawing.stroke;
    this.addEdges([...failed.edges], { stroke: ink.alarm, width: drawing.stroke, alpha: 0.6 });
    const cross = { stroke: ink.alarm, width: 2.5 };
    picture.crosses([...failed.edges].map((edge) => along(drawing.segmentOf(edge), 0.5)), 5, cross);
    if (failed.edges.size) this.explainMark("failed edge", "crosses", cross);
    if (detour?.pair) {
      const steps = detour.path.slice(1).map((vertex, index) => [detour.path[index], vertex]);
      this.addPairs(steps, { stroke: ink.message, width: 1 + width }, "detour", film.summary.graph.directed);
      this.addPairs([detour.pair], { stroke: ink.alarm, width, dash: FAILED_DASH }, "the pair that is stretched");
    }
    if (witness.length <= 2) this.addEdges(film.edgesBetween(witness[0], witness[1]), { stroke: ink.alarm, width });
  }

  addVertices() {
    const { ink, player, values, centres, clusters, drawing: { radius } } = this;
    const { view } = player;
    const fillOf = (vertex) => {
      if (view.colourOf && values[vertex] != null) return view.colourOf(values[vertex]);
      if (clusters.has(centres[vertex])) return this.clusterColour(centres[vertex]);
      return (view.kind ? values[vertex] != null : !view.colourOf && this.isResult) ? PALETTE[0] : null;
    };
    const styleOf = (fill) => ({ fill: fill ?? ink.paper, stroke: fill ? ink.paper : ink.outline, width: Math.min(1, radius / 4) });
    const all = [...this.film.names.keys()];
    const alive = all.filter((vertex) => !player.isDown(vertex));
    for (const [fill, vertices] of groupBy(alive, fillOf)) this.addMarks("discs", vertices, radius, styleOf(fill));
    const present = new Set(values);
    for (const value of view.key?.filter((each) => view.isScale || present.has(each)) ?? []) {
      this.explainMark(`${view.name === "state" ? "" : `${view.name} `}${/^-?\d*\.\d+$/.test(value) ? show(Number(value)) : value}`, "discs", styleOf(view.colourOf(value)));
    }
    // A centre need not lie in its own cluster.
    const centreStyle = (fill) => ({ fill, stroke: ink.text, width: Math.min(1.5, radius / 2.5) });
    for (const centre of clusters.keys()) this.addMarks("diamonds", [centre], 2 + 1.7 * radius, centreStyle(this.clusterColour(centre)));
    if (clusters.size) this.explainMark("centre", "diamonds", centreStyle(this.clusterColour(null)));
    for (const [hasCrashed, vertices] of groupBy(all.filter((vertex) => player.isDown(vertex)), (vertex) => this.film.hasCrashed(vertex, this.frame.time))) {
      this.addMarks("crosses", vertices, radius + 1.5, { stroke: hasCrashed ? ink.text : ink.alarm, width: 2.5 }, hasCrashed ? "crashed" : "failed");
    }
  }

  addRings() {
    const { ink, player, frame: { round }, drawing: { radius } } = this;
    const ring = (vertices, gap, stroke, width, label) => this.addMarks("discs", vertices, radius + gap, { stroke, width }, label);
    if (round?.senders && !round.sent) ring([...expandRanges(round.senders)], 0.4 * radius, ink.message, radius / 4, "sends");
    if (this.isResult) ring(player.detour?.pair ?? player.witness, 4, ink.alarm, 2.5, player.detour ? "" : "witness");
    ring(player.matches, 5, ink.found, 2.5, "found");
    if (player.chosen !== undefined) ring([player.chosen], 7, ink.text, 1.5);
  }

  addLabels() {
    const { ink, picture, player } = this;
    const troubled = this.isResult ? [...player.witness, ...(player.detour?.pair ?? []), ...player.failed.vertices] : [];
    const first = [player.chosen, ...troubled, ...player.matches].filter((vertex) => vertex !== undefined).slice(0, 24);
    this.labels = placeLabels(this.drawing, this.film.labels, player.showsNames ? player.byImportance : [], first);
    picture.lines(this.labels.map(({ tie }) => tie).filter(Boolean), { stroke: ink.text, width: 0.7, dash: [1, 2] });
    picture.texts(this.labels, { fill: ink.text, stroke: ink.paper, width: 3 });
  }
}
