// What a run's record says of each vertex and edge in each round.

function* expandRanges(text) {
  for (const range of text.split(" ")) {
    const [first, last = first] = range.split("-").map(Number);
    for (let vertex = first; vertex <= last; vertex++) yield vertex;
  }
}

// Each as [source, target, isKept], and its weight if there are any.
function unpackEdges({ packed_edges: packed, has_weights: hasWeights }) {
  const edges = [];
  const width = hasWeights ? 4 : 3;
  for (let at = 0, source = 0; at < packed.length; at += width) {
    source += packed[at];
    edges.push([source, source + packed[at + 1], ...packed.slice(at + 2, at + width)]);
  }
  return edges;
}

// {colourOf, key}. Amounts run from yellow to dark blue, and anything else has a colour for each value.
function paletteFor(name, values) {
  const distinct = [...new Set(values.filter((value) => value !== null))];
  const isNumeric = distinct.every((value) => value !== "" && Number.isFinite(Number(value)));
  distinct.sort(isNumeric ? (a, b) => a - b : undefined);
  if (isNumeric && distinct.length > 3 && !/colou?r|cluster|cent(re|er)|mate|leader|parent|label|root/i.test(name) && (name !== "state" || distinct.length > 10)) {
    const [least, most] = [Number(distinct[0]), Number(distinct.at(-1))];
    const colourOf = (value) => ((share) => `hsl(${50 + 210 * share} 75% ${56 - 28 * share}%)`)((value - least) / (most - least));
    return { colourOf, key: [...new Set([0, 1, 2, 3, 4].map((step) => distinct[Math.round((step * (distinct.length - 1)) / 4)]))] };
  }
  const numbers = new Map(distinct.map((value, index) => [value, index]));
  const colourOf = (value) => ((index) => (index < PALETTE.length ? PALETTE[index] : `hsl(${(index * 137.5) % 360} 62% ${38 + 12 * (index % 3)}%)`))(numbers.get(value));
  return { colourOf, key: distinct.length > 1 && distinct.length <= 16 ? distinct : [] };
}

// A time is a number of rounds that have passed, or Infinity for the end.
class Film {
  constructor(drawing, summary) {
    Object.assign(this, drawing);
    this.lastDecision = summary.decided?.max ?? 0;
    // An empty list of IDs stands for the order of the names.
    this.namesWithIds = drawing.names.map((name, vertex) => {
      const id = drawing.ids && (drawing.ids[vertex] ?? vertex);
      return id === undefined || name === String(id) ? name : `${name} (ID ${id})`;
    });
    this.neighbours = drawing.names.map(() => new Set());
    for (const [source, target] of drawing.edges) {
      this.neighbours[source].add(target);
      this.neighbours[target].add(source);
    }
    // What vertices can be coloured by: {name, valuesAt(time), colourOf, key}.
    this.views = drawing.outputs.map(({ name, values }) => ({
      name, ...paletteFor(name, values), valuesAt: (time) => values.map((value, vertex) => (this.decidedAt(vertex) <= time ? value : null)),
    }));
    if (drawing.states.length) {
      const palette = paletteFor("state", drawing.states.map(([, , text]) => drawing.texts[text]));
      this.views.unshift({ name: "state", ...palette, valuesAt: (time) => this.statesAt(time) });
    }
  }

  decidedAt(vertex) {
    return this.decided[vertex] ?? this.lastDecision;
  }

  hasCrashed(vertex, time) {
    return (this.crashed[vertex] ?? NaN) <= time;
  }

  statesAt(time) {
    const states = this.names.map(() => null);
    for (const [round, vertex, text] of this.states) if (round <= time) states[vertex] = this.texts[text];
    return states;
  }

  // One {from, to, bytes, text, lost} for each edge that a message of the round crosses.
  messagesIn(round) {
    const lost = new Set((round.lost ?? []).map(String));
    return (round.sent ?? []).flatMap(([from, to, bytes, text]) =>
      (to < 0 ? [...this.neighbours[from]] : [to]).map((other) => ({ from, to: other, bytes, text: this.texts[text], lost: lost.has(`${from},${other}`) })));
  }

  // Rows of round, event, bytes and content.
  historyOf(vertex) {
    const events = [];
    const note = (time, ...row) => events.push({ time, row });
    for (const round of this.rounds) {
      for (const { from, to, bytes, text, lost } of this.messagesIn(round)) {
        if (from === vertex) note(round.round - 0.5, round.round, `sent to ${this.namesWithIds[to]}${lost ? ", and lost" : ""}`, bytes, text);
        if (to === vertex && !lost && !this.hasCrashed(vertex, round.round)) note(round.round - 0.25, round.round, `received from ${this.namesWithIds[from]}`, bytes, text);
      }
    }
    for (const [round, other, text] of this.states) if (other === vertex) note(round, round, "state", null, this.texts[text]);
    for (const { name, values } of this.outputs) {
      if (values[vertex] !== null) note(this.decidedAt(vertex), this.decidedAt(vertex), `output ${name}`, null, values[vertex]);
    }
    if (this.hasCrashed(vertex, Infinity)) note(this.crashed[vertex], this.crashed[vertex], "crashed", null, "");
    return events.sort((a, b) => a.time - b.time).map((event) => event.row);
  }
}
