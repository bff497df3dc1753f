// The drawing with its controls. It plays a Film's frames, and opens on the last, which is the result.

const ROUND_MS = 700;
const RESTING_PROGRESS = 0.45;
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// So that "zurich" finds Zürich.
const searchable = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

class Player {
  failed = { vertices: new Set(), edges: new Set() };
  // The vertices that a checker named, and those that the search has found.
  witness = [];
  matches = [];

  constructor(page, film, summary, { showsDropped = true } = {}) {
    Object.assign(this, { film, showsDropped, showsNames: true });
    this.end = film.frames.length - 1;
    this.views = vertexViews(film);
    this.edgeViews = edgeViews(film);
    this.scales = scalesOf(film, this.edgeViews);
    this.existing = new Set(PROBLEM.existingEdges(film));
    this.failingPart = film.has_subgraph ? PROBLEM.failingPart(summary) : null;
    this.byImportance = [...film.names.keys()].sort((a, b) => film.neighbours[b].size - film.neighbours[a].size);

    // Nothing above the canvas ever changes its size, so the drawing stays under the pointer.
    const box = add(page, "section", undefined, "player");
    const tools = add(box, "div", undefined, "controls tools");
    const canvas = add(box, "canvas", undefined, "drawing");
    this.addTimeControls(add(box, "div", undefined, "time"));
    const side = add(box, "div", undefined, "side");
    this.caption = add(side, "p", undefined, "caption");
    this.key = add(side, "p", undefined, "key");
    this.history = add(side, "div", undefined, "history");
    this.addOptions(add(box, "div", undefined, "options"));
    this.addTools(tools);
    this.drawing = new Drawing(canvas, film, () => this.paint());
    this.listenTo(canvas);
    DARK_MODE.addEventListener("change", () => this.paint());
    this.position = this.end;
    summary.valid === false ? this.showWitness() : this.stopAt(this.end);
  }

  addTools(tools) {
    const search = Object.assign(add(tools, "input"), { type: "search", placeholder: "Find a vertex" });
    search.setAttribute("aria-label", search.placeholder);
    search.oninput = () => this.search(search.value);
    search.onkeydown = ({ key }) => {
      if (key === "Enter") this.goToMatch();
    };
    this.found = add(tools, "output");
    for (const [text, title, factor] of [["+", "Zoom in", 2], ["−", "Zoom out", 0.5], ["Fit", "Show the whole graph", 0]]) {
      addButton(tools, text, () => this.zoomBy(factor)).title = title;
    }
  }

  addTimeControls(parent) {
    if (!this.end) return;
    this.timeline = new Timeline(parent, this.film.frames, (position) => this.stopAt(position));
    const row = add(parent, "div", undefined, "controls");
    addButton(row, "Back", () => this.stopAt(this.position - 1));
    this.playButton = addButton(row, "Play", () => (this.timer ? this.stopAt(this.position) : this.play()));
    addButton(row, "Step", () => this.stopAt(this.position === this.end ? 0 : this.position + 1));
    this.slider = Object.assign(add(row, "input"), { type: "range", min: 0, max: this.end, oninput: () => this.stopAt(Number(this.slider.value)) });
    this.slider.setAttribute("aria-label", "round");
  }

  addOptions(parent) {
    const { film } = this;
    const row = add(parent, "div", undefined, "controls");
    const addChoice = (label, member, choices) => {
      this[member] = choices[0];
      if (choices.length < 2) return;
      const select = add(add(row, "label", `${label} `), "select");
      for (const choice of choices) add(select, "option", choice?.name ?? (film.has_subgraph ? PROBLEM.subgraphName : "nothing"));
      select.onchange = () => {
        this[member] = choices[select.selectedIndex];
        this.paint();
      };
    };
    const addSwitch = (text, member) => {
      const label = add(row, "label");
      Object.assign(add(label, "input"), { type: "checkbox", checked: this[member] }).onchange = ({ target }) => {
        this[member] = target.checked;
        this.paint();
      };
      label.append(` ${text}`);
    };
    addChoice("Colour by", "view", this.views);
    addChoice("Edges by", "edgeView", film.has_subgraph ? [null, ...this.edgeViews] : [...this.edgeViews, null]);
    addSwitch("Names", "showsNames");
    if (film.has_subgraph) addSwitch("Dropped edges", "showsDropped");
    if (this.failingPart) addButton(row, "Restore all", () => this.showFailures({}));
    if (film.summary.valid === false) addButton(row, "Show the witness", () => this.showWitness());
    addSvgLink(row, "drawing", () => {
      const { picture, key } = new Scene(this, LIGHT_INK, RESTING_PROGRESS);
      return pictureAsSvg(picture, this.drawing, captionOf(this), key);
    });
    const failing = { vertex: " At the result, that also fails or restores it.", edge: " At the result, click an edge to fail or restore it." };
    this.help = add(parent, "p", `${film.places ? "Vertices stand at their coordinates. " : ""}Click a vertex for its history.${failing[this.failingPart] ?? ""} ` +
      "Scroll or pinch to zoom, and drag to move. In the drawing, the arrow keys, Page Up and Page Down go from vertex to vertex, and Enter clicks.", "help");
  }

  listenTo(canvas) {
    canvas.tabIndex = 0;
    canvas.setAttribute("role", "application");
    canvas.setAttribute("aria-label", `The graph. ${this.help.textContent}`);
    const placeOf = ({ offsetX, offsetY }) => [offsetX, offsetY];
    canvas.onmousemove = (event) => {
      const { vertex, edge } = this.partAt(placeOf(event));
      canvas.title = edge ? this.film.edgeInWords(edge) : this.film.namesWithIds[vertex] ?? "";
    };
    canvas.onclick = (event) => this.click(this.partAt(placeOf(event)));
    canvas.onkeydown = (event) => {
      const action = !event.ctrlKey && !event.metaKey && !event.altKey && this.actionOf(event.key);
      if (!action) return;
      event.preventDefault();
      action();
    };
  }

  actionOf(key) {
    const { chosen, drawing } = this;
    const vertices = this.film.names.length;
    const moveTo = (vertex) => () => {
      drawing.bringIntoView(vertex);
      this.choose(vertex);
    };
    if (key in ARROW_KEYS) return moveTo(drawing.vertexToward(chosen, ARROW_KEYS[key]));
    if (key === "PageDown") return moveTo(((chosen ?? -1) + 1) % vertices);
    if (key === "PageUp") return moveTo(((chosen ?? 0) + vertices - 1) % vertices);
    if (key === "Enter" || key === " ") return () => this.click({ vertex: chosen });
    if (key === "Escape") return () => this.choose(undefined);
    const factor = { "+": 2, "=": 2, "-": 0.5, 0: 0 }[key];
    return factor !== undefined && (() => this.zoomBy(factor));
  }

  zoomBy(factor) {
    this.drawing.zoomTo(factor * this.drawing.view.k, this.drawing.fitted[this.chosen]);
  }

  // Whole names come first, and then those that begin with the text.
  search(text) {
    const { film } = this;
    const wanted = searchable(text);
    const rankOf = (vertex) => Math.min(...[film.labels, film.names, film.plain_names ?? film.names].map((names) => {
      const name = searchable(names[vertex]);
      return name === wanted ? 0 : name.startsWith(wanted) ? 1 : name.includes(wanted) ? 2 : 3;
    }));
    const byRank = groupBy(wanted ? film.names.keys() : [], rankOf);
    this.matches = byRank.get(0) ?? [1, 2].flatMap((rank) => byRank.get(rank) ?? []);
    this.found.textContent = wanted ? `${show(this.matches.length)} found` : "";
    if (this.matches.length) this.drawing.bringIntoView(this.matches[0]);
    this.paint();
  }

  goToMatch() {
    if (!this.matches.length) return;
    const vertex = this.matches[(this.matches.indexOf(this.chosen) + 1) % this.matches.length];
    this.drawing.zoomOn([vertex]);
    this.choose(vertex);
  }

  // Long runs go faster, but a still always stays long enough to be seen.
  play() {
    if (this.position === this.end) this.goTo(0);
    this.playButton.textContent = "Pause";
    this.caption.setAttribute("aria-live", "off");
    let start = performance.now();
    this.timer = setInterval(() => {
      const duration = this.frame.round ? clamp(40000 / this.end, 30, ROUND_MS) : ROUND_MS;
      const progress = (performance.now() - start) / duration;
      if (progress < 1) return this.frame.round?.sent && this.paint(progress);
      start = performance.now();
      this.position + 1 === this.end ? this.stopAt(this.end) : this.goTo(this.position + 1, 0);
    }, 35);
  }

  stopAt(position) {
    this.timer = clearInterval(this.timer);
    if (this.playButton) this.playButton.textContent = "Play";
    this.caption.setAttribute("aria-live", "polite");
    this.goTo(clamp(position, 0, this.end));
  }

  goTo(position, progress) {
    this.position = position;
    this.frame = this.film.frames[position];
    this.messages = this.frame.round ? this.film.messagesIn(this.frame.round) : [];
    if (this.slider) this.slider.value = position;
    this.timeline?.showPosition(position);
    this.caption.textContent = captionOf(this);
    this.echo?.replaceChildren(this.detour ? this.caption.textContent : "");
    this.paint(progress);
  }

  paint(progress = RESTING_PROGRESS) {
    this.scene = new Scene(this, DARK_MODE.matches ? DARK_INK : LIGHT_INK, progress);
    this.drawing.paint(this.scene.picture);
    this.key.replaceChildren();
    for (const entry of this.scene.key) addKeyEntry(this.key, entry);
  }

  isDown(vertex) {
    return this.film.hasCrashed(vertex, this.frame.time) || (this.position === this.end && this.failed.vertices.has(vertex));
  }

  isLive(edge) {
    return !this.isDown(edge.source) && !this.isDown(edge.target) && !(this.position === this.end && this.failed.edges.has(edge));
  }

  // Goes to the result with these vertices and edges failed. It shows the way between the `pair`, or the worst detour.
  showFailures({ vertices = [], edges = [], pair, showsDetour = vertices.length + edges.length > 0 }, isWitness = false) {
    this.failed = { vertices: new Set(vertices), edges: new Set(edges) };
    [this.position, this.frame, this.showsWitness] = [this.end, this.film.frames[this.end], isWitness];
    const tests = { isLive: (edge) => this.isLive(edge), isDown: (vertex) => this.isDown(vertex) };
    this.detour = pair || showsDetour ? PROBLEM.underFailures(this.film, tests, pair) : undefined;
    this.stopAt(this.end);
  }

  // Scrolls to the drawing, and rings these vertices in it.
  pointAt(vertices) {
    this.matches = vertices;
    this.zoomBy(0);
    this.paint();
    this.drawing.canvas.scrollIntoView({ block: "center" });
  }

  showWitness() {
    const { film } = this;
    this.witness = film.summary.witness?.vertices.map((name) => film.vertexNamed(name)) ?? film.stalled();
    const failures = PROBLEM.witness(film);
    this.showFailures(failures ?? {}, Boolean(failures) || this.witness.length > 0);
    const concerned = [...this.witness, ...this.failed.vertices, ...(failures?.pair ?? []), ...(this.detour?.path ?? [])];
    if (concerned.length) this.drawing.zoomOn(concerned);
    this.paint();
  }

  // Where edges can fail, they get most of the room between the vertices.
  partAt(place) {
    const takesEdges = this.failingPart === "edge" && this.position === this.end;
    const vertex = this.drawing.vertexAt(place, takesEdges ? 3 : 14);
    if (vertex !== undefined || !takesEdges) return { vertex };
    return { edge: this.drawing.edgeAt(place, this.film.edges.filter((edge) => edge.isKept || this.showsDropped || this.failed.edges.has(edge))) };
  }

  click({ vertex, edge }) {
    if (edge) this.toggleFailure("edges", edge);
    if (vertex !== undefined && this.failingPart === "vertex" && this.position === this.end) this.toggleFailure("vertices", vertex);
    this.choose(vertex);
  }

  toggleFailure(kind, part) {
    if (!this.failed[kind].delete(part)) this.failed[kind].add(part);
    this.showFailures({ vertices: [...this.failed.vertices], edges: [...this.failed.edges] });
  }

  choose(vertex) {
    const { film, history } = this;
    this.chosen = vertex;
    this.paint();
    history.replaceChildren();
    if (vertex === undefined) return;
    const head = add(history, "header");
    add(head, "h3", `Vertex ${film.namesWithIds[vertex]}, with ${count(film.neighbours[vertex].size, "neighbour")}`).setAttribute("aria-live", "polite");
    addButton(head, "Close", () => this.choose(undefined));
    const body = add(history, "div", undefined, "events");
    // On a narrow page the history may cover the caption.
    this.echo = add(body, "p", this.detour ? this.caption.textContent : "", "echo");
    if (this.failingPart === "edge") {
      const row = add(body, "p", "Fail or restore the edge to ");
      for (const other of film.neighbours[vertex]) {
        for (const edge of film.edgesBetween(vertex, other).filter(({ isKept }) => isKept)) {
          addButton(row, film.labels[other], () => this.toggleFailure("edges", edge)).title = film.edgeInWords(edge);
        }
      }
    }
    this.placeHistory(vertex);
    addHistory(body, film, vertex, this.frame.time);
  }

  // On a narrow page it lies over the end of the window that the drawing leaves more room at, but never over the vertex.
  placeHistory(vertex) {
    const canvas = this.drawing.canvas.getBoundingClientRect();
    const height = canvas.top + this.drawing.places[vertex][1];
    const least = 0.38 * innerHeight;
    const isAtTop = height > innerHeight - least - 30 || (height > least + 30 && canvas.top > innerHeight - canvas.bottom);
    this.history.dataset.end = isAtTop ? "top" : "bottom";
    this.history.style.setProperty("--room", `${Math.max(least, isAtTop ? canvas.top : innerHeight - canvas.bottom)}px`);
  }
}
