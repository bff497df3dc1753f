// What a run's record says of each vertex and edge at each time. report/film_data.cpp describes the data.

function* expandRanges(text) {
  for (const range of text.split(" ")) {
    const [first, last = first] = range.split("-").map(Number);
    for (let vertex = first; vertex <= last; vertex++) yield vertex;
  }
}

function* pairsIn(list = [], start = 0) {
  for (let at = start; at < list.length; at += 2) yield [list[at], list[at + 1]];
}

function unpackEdges({ packed_edges: packed, has_weights: hasWeights }) {
  const edges = [];
  for (let at = 0, source = 0; at < packed.length; at += hasWeights ? 4 : 3) {
    source += packed[at];
    edges.push({ source, target: source + packed[at + 1], isKept: packed[at + 2] === 1, weight: hasWeights ? packed[at + 3] : 1, lane: 0 });
  }
  return edges;
}

// What the nodes have shown, once so many of the film's moments have passed.
class Shown {
  moments = 0;
  states = [];
  centres = [];
  // By vertex: {name, values}, the values by neighbour.
  edges = [];

  apply({ states, centres, edges = [] }, texts) {
    this.moments++;
    for (const [vertex, text] of pairsIn(states)) this.states[vertex] = texts[text];
    for (const [vertex, centre] of pairsIn(centres)) this.centres[vertex] = centre;
    for (const entry of edges) {
      const [vertex, name] = [entry[0], texts[entry[1]]];
      if (entry.length === 2 || this.edges[vertex]?.name !== name) this.edges[vertex] = { name, values: new Map() };
      for (const [other, value] of pairsIn(entry, 2)) this.edges[vertex].values.set(other, value);
    }
  }

  get isIncomplete() {
    return this.centres.includes(-1) || this.edges.some(({ name }) => name === "(not recorded)");
  }
}

// A frame has a `time`, which is the number of rounds that have passed, and a count of `moments`. It has the
// `round` whose messages are on their way, or is a still of what a phase has achieved. The last is the result.
function framesOf(rounds, moments, texts) {
  const frames = [];
  const hasMoreThanStates = moments.some(({ centres, edges }) => centres || edges);
  let [passed, time, iteration, hasNews, newValues] = [0, 0, "", false, undefined];
  const push = (frame) => {
    frames.push({ time, moments: passed, iteration, ...frame });
    [hasNews, newValues] = [false, undefined];
  };
  const addStill = () => {
    const last = frames.at(-1);
    if (hasMoreThanStates && (hasNews || last?.round)) push({ phase: last?.round ? last.phase : newValues ?? last?.phase ?? "start" });
  };
  for (const round of [...rounds, undefined]) {
    for (; moments[passed]?.round < (round?.round ?? Infinity); passed++) {
      const { moment, states, centres, edges } = moments[passed];
      if (moment > 0) addStill();
      time = moments[passed].round;
      iteration = moments[passed].iteration ?? iteration;
      hasNews ||= Boolean(states || edges || centres?.some((centre, at) => at % 2 && centre !== null));
      newValues = texts[edges?.find((entry) => entry.length > 2)?.[1]] ?? newValues;
    }
    if (frames.at(-1)?.round ? round?.phase !== frames.at(-1).phase : newValues !== undefined) addStill();
    push(round ? { round, time: round.round - 1, phase: round.phase } : { time: Infinity, iteration: "", phase: "result" });
    time = round?.round;
  }
  return frames;
}

class Film {
  constructor(drawing, summary, crashes) {
    Object.assign(this, drawing, { summary, edges: unpackEdges(drawing), shown: new Shown() });
    const { names, texts } = this;
    this.numbers = new Map((drawing.plain_names ?? names).map((name, vertex) => [name, vertex]));
    this.labels = names.map((name, vertex) => drawing.labels[vertex] || name);
    // An empty list of IDs stands for the order of the names.
    this.namesWithIds = names.map((name, vertex) => {
      const id = drawing.ids && (drawing.ids[vertex] ?? vertex);
      return id === undefined || name === String(id) ? name : `${name} (ID ${id})`;
    });
    this.neighbours = names.map(() => new Set());
    for (const { source, target } of this.edges) {
      this.neighbours[source].add(target);
      this.neighbours[target].add(source);
    }
    this.bundles = groupBy(this.edges, ({ source, target }) => this.bundleOf(source, target));
    for (const bundle of this.bundles.values()) bundle.forEach((edge, index) => (edge.lane = index - (bundle.length - 1) / 2));
    // By vertex, in the order of the rounds.
    this.crashes = new Map(crashes.map(([name, round]) => [this.vertexNamed(name), round]).sort((a, b) => a[1] - b[1]));
    this.rounds = drawing.rounds.map(([round, phase, messages, senders, sent, lost]) => ({ round, phase: texts[phase], messages, senders, sent, lost }));
    this.frames = framesOf(this.rounds, this.moments, texts);
    this.activeRounds = summary.phases.reduce((sum, phase) => sum + phase.active_rounds, 0);
  }

  vertexNamed(name) {
    return this.numbers.get(name);
  }

  bundleOf(one, other) {
    return Math.min(one, other) * this.names.length + Math.max(one, other);
  }

  edgesBetween(one, other) {
    return this.bundles.get(this.bundleOf(one, other)) ?? [];
  }

  // An edge for each [source, target, weight]. Of parallel ones it takes a kept one, with that weight if it can.
  edgesListed(rows) {
    const found = new Set();
    for (const [source, target, weight] of rows) {
      const fitting = this.edgesBetween(source, target).filter((edge) => !found.has(edge) && (!this.summary.graph.directed || edge.source === source));
      const edge = nearestOf(fitting, (each) => (each.isKept ? 0 : 2) + (each.weight === Number(weight) ? 0 : 1));
      if (edge) found.add(edge);
    }
    return [...found];
  }

  edgeInWords({ source, target }) {
    return `${this.names[source]} ${this.summary.graph.directed ? "→" : "–"} ${this.names[target]}`;
  }

  decidedAt(vertex) {
    return this.decided[vertex] ?? this.summary.decided?.max ?? 0;
  }

  // The survivors that did not finish, as far as the record tells them from the others.
  stalled() {
    const hasNoOutput = (vertex) => (this.decided.length ? this.decided[vertex] === null : this.outputs.every(({ values }) => values[vertex] == null));
    const found = [...this.names.keys()].filter((vertex) => !this.crashes.has(vertex) && hasNoOutput(vertex));
    return found.length === this.summary.failures?.stalled_vertices ? found : [];
  }

  hasCrashed(vertex, time) {
    return this.crashes.get(vertex) <= time;
  }

  // It holds until the next call.
  shownAt({ moments }) {
    if (this.shown.moments > moments) this.shown = new Shown();
    while (this.shown.moments < moments) this.shown.apply(this.moments[this.shown.moments], this.texts);
    return this.shown;
  }

  // One {from, to, bytes, text, lost} for each edge that a message of the round crosses.
  messagesIn(round) {
    const lost = new Set((round.lost ?? []).map(String));
    return (round.sent ?? []).flatMap(([from, to, bytes, text]) =>
      (to < 0 ? [...this.neighbours[from]] : [to]).map((other) => ({ from, to: other, bytes, text: this.texts[text], lost: lost.has(`${from},${other}`) })));
  }
}
