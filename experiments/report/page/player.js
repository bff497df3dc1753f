// The drawing with its controls. It plays the rounds in which messages moved, and ends at the result.

const ROUND_MS = 700;
const RESTING_PROGRESS = 0.45;
const MOST_HISTORY_ROWS = 1000;

class Player {
  constructor(parent, drawing) {
    this.film = new Film(drawing, DATA.summary);
    this.end = drawing.rounds.length;
    this.failed = new Set();
    this.addControls(parent);
    this.caption = add(parent, "p", undefined, "caption");
    const canvas = add(parent, "canvas", undefined, "drawing");
    this.drawing = new Drawing(canvas, drawing, Math.max(320, canvas.clientWidth || 1000));
    this.key = add(parent, "p", undefined, "key");
    this.history = add(parent, "div", undefined, "history");
    canvas.onmousemove = (event) => (canvas.title = this.film.namesWithIds[this.drawing.vertexAt(event)] ?? "");
    canvas.onclick = (event) => this.click(this.drawing.vertexAt(event));
    this.goTo(this.end);
  }

  addControls(parent) {
    const rounds = add(parent, "div", undefined, "controls");
    rounds.style.display = this.end ? "" : "none";
    const step = (by) => () => this.stopAt(this.position + by);
    addButton(rounds, "Back", step(-1));
    this.playButton = addButton(rounds, "Play", () => (this.isPlaying ? this.stopAt(this.position) : this.play()));
    addButton(rounds, "Step", () => this.stopAt(this.position === this.end ? 0 : this.position + 1));
    this.slider = Object.assign(add(rounds, "input"), { type: "range", min: 0, max: this.end, oninput: () => this.stopAt(Number(this.slider.value)) });
    this.slider.setAttribute("aria-label", "round");

    const options = add(parent, "div", undefined, "controls");
    if (this.film.views.length) {
      this.viewChoice = add(add(options, "label", "Colour by "), "select");
      for (const view of this.film.views) add(this.viewChoice, "option", view.name);
      this.viewChoice.onchange = () => this.goTo(this.position);
    }
    if (!this.film.has_subgraph) return;
    const label = add(options, "label");
    this.droppedChoice = Object.assign(add(label, "input"), { type: "checkbox", checked: true, onchange: () => this.paint() });
    label.append(" Show dropped edges");
    if (PROBLEM.underFailures) {
      addButton(options, "Restore vertices", () => {
        this.failed.clear();
        this.stopAt(this.end);
      });
    }
  }

  play() {
    if (this.position === this.end) this.goTo(0);
    this.playButton.textContent = "Pause";
    // Long runs go faster, so that none takes over a minute or two.
    const duration = Math.max(100, Math.min(ROUND_MS, 60000 / this.end));
    let start = performance.now();
    this.isPlaying = setInterval(() => {
      const progress = (performance.now() - start) / duration;
      if (progress < 1) return this.paint(progress);
      start = performance.now();
      this.position + 1 === this.end ? this.stopAt(this.end) : this.goTo(this.position + 1, 0);
    }, 35);
  }

  stopAt(position) {
    this.isPlaying = clearInterval(this.isPlaying);
    this.playButton.textContent = "Play";
    this.goTo(Math.max(0, Math.min(this.end, position)));
  }

  goTo(position, progress = RESTING_PROGRESS) {
    this.slider.value = this.position = position;
    this.round = this.film.rounds[position];
    this.time = this.round ? this.round.round - 1 : Infinity;
    this.messages = this.round ? this.film.messagesIn(this.round) : [];
    this.view = this.film.views[this.viewChoice?.selectedIndex];
    this.values = this.view?.valuesAt(this.time);
    this.detour = !this.round && this.failed.size ? PROBLEM.underFailures(this.film, (vertex) => this.isDown(vertex)) : undefined;
    this.caption.textContent = this.round ? this.roundInWords() : this.resultInWords();
    this.key.replaceChildren();
    for (const value of this.view?.key ?? []) {
      const entry = add(this.key, "span");
      add(entry, "i").style.background = this.view.colourOf(value);
      entry.append(/^-?\d*\.\d+$/.test(value) ? show(Number(value)) : value);
    }
    this.paint(progress);
  }

  isDown(vertex) {
    return this.film.hasCrashed(vertex, this.time) || (!this.round && this.failed.has(vertex));
  }

  roundInWords() {
    const { round, phase, messages, sent, lost } = this.round;
    return `Round ${show(round)}, ${phase}: ${count(messages, "message")}` +
      (!sent ? " from the ringed vertices. Of a large graph or a long run, only the senders are kept." : lost ? `, of which the ${show(lost.length)} red are lost.` : ".");
  }

  resultInWords() {
    if (this.detour) return `With ${[...this.failed].map((vertex) => this.film.names[vertex]).join(", ")} failed, ${this.detour.text}`;
    const played = this.end && this.end < DATA.summary.active_rounds ? ` The first ${count(this.end, "active round")} can be played.` : "";
    return "The result." + (this.film.has_subgraph ? ` Dark edges are in the ${PROBLEM.subgraphName}, and orange ones are dropped.` : "") + played;
  }

  paint(progress = RESTING_PROGRESS) {
    const { drawing, film, round, detour } = this;
    drawing.clear();
    drawing.edges((vertex) => this.isDown(vertex), { faint: Boolean(round), withDropped: this.droppedChoice?.checked ?? true });
    for (const lost of [false, true]) {
      const pairs = this.messages.filter((message) => message.lost === lost).map(({ from, to }) => [from, to]);
      drawing.messages(pairs, lost ? INK.alarm : INK.message, lost ? Math.min(progress, 0.5) : progress);
    }
    if (detour?.edge) {
      drawing.lines(detour.path.slice(1).map((vertex, index) => [detour.path[index], vertex]), INK.message, 4 + 2 * drawing.stroke);
      drawing.lines([detour.edge], INK.alarm, 3 + drawing.stroke, { dash: [10, 7] });
    }
    film.names.forEach((_, vertex) => {
      const value = this.values?.[vertex];
      this.isDown(vertex) ? drawing.cross(vertex) : drawing.vertex(vertex, !this.view ? PALETTE[0] : value === null ? undefined : this.view.colourOf(value));
    });
    if (round && !round.sent) for (const vertex of expandRanges(round.senders)) drawing.ring(vertex, INK.message);
    for (const vertex of detour?.edge ?? []) drawing.ring(vertex, INK.alarm);
    if (this.chosen !== undefined) drawing.ring(this.chosen, "#000");
    drawing.labels();
  }

  click(vertex) {
    this.chosen = vertex;
    if (vertex !== undefined && !this.round && this.film.has_subgraph && PROBLEM.underFailures && !this.failed.delete(vertex)) this.failed.add(vertex);
    this.showHistory(vertex);
    this.goTo(this.position);
  }

  showHistory(vertex) {
    this.history.replaceChildren();
    if (vertex === undefined) return;
    const { film } = this;
    add(this.history, "h3", `Vertex ${film.namesWithIds[vertex]}, with ${count(film.neighbours[vertex].size, "neighbour")}`);
    const rows = film.historyOf(vertex);
    if (rows.length) addTable(this.history, ["round", "event", "bytes", "content"], rows.slice(0, MOST_HISTORY_ROWS));
    if (rows.length > MOST_HISTORY_ROWS || film.rounds.filter((round) => round.sent).length < DATA.summary.active_rounds) {
      add(this.history, "p", "The page holds only the first messages. `lockstep replay DIR --vertex NAME` prints them all.");
    }
  }
}

function addPlayer(parent, drawing) {
  add(parent, "h2", "The graph");
  add(parent, "p", (drawing.places ? "Vertices stand at their coordinates. " : "") + "Click a vertex for its history" +
    (drawing.has_subgraph && PROBLEM.underFailures ? "; at the result, that also fails or restores it." : "."));
  // For the browser's console, and for tests.
  window.player = new Player(parent, drawing);
}
