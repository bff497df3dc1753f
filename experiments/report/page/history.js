// What one vertex sent, received, showed and output.

const MOST_HISTORY_ROWS = 1000;

// Each is {round, event, content}, in the order of time.
function historyOf(film, vertex) {
  const events = [];
  const note = (time, event, content) => events.push({ time, round: Math.ceil(time), event, content });
  const nameOf = (other) => film.namesWithIds[other];
  for (const round of film.rounds) {
    for (const { from, to, bytes, text, lost } of film.messagesIn(round)) {
      if (from === vertex) note(round.round - 0.5, `sent ${show(bytes)} B to ${nameOf(to)}${lost ? ", and lost" : ""}`, text);
      if (to === vertex && !lost && !film.hasCrashed(vertex, round.round)) note(round.round - 0.25, `received ${show(bytes)} B from ${nameOf(from)}`, text);
    }
  }
  for (const { round, states, centres, edges = [] } of film.moments) {
    for (const [other, text] of pairsIn(states)) if (other === vertex) note(round, "state", film.texts[text]);
    for (const [other, centre] of pairsIn(centres)) if (other === vertex && film.names[centre] !== undefined) note(round, "centre", nameOf(centre));
    for (const entry of edges.filter((each) => each[0] === vertex && each.length > 2)) {
      const values = [...pairsIn(entry, 2)].map(([other, value]) => `${other < 0 ? `from ${film.names[-1 - other]}` : `to ${film.names[other]}`}: ${show(value)}`);
      note(round, film.texts[entry[1]], listed(values, 40));
    }
  }
  for (const { name, values } of film.outputs) if (values[vertex] != null) note(film.decidedAt(vertex), `output ${name}`, values[vertex]);
  if (film.crashes.has(vertex)) note(film.crashes.get(vertex), "crashed", "");
  return events.sort((a, b) => a.time - b.time);
}

// Of a long history it holds the part around `time`, and opens there.
function addHistory(parent, film, vertex, time) {
  const events = historyOf(film, vertex);
  const now = Number.isFinite(time) ? events.filter((event) => event.time < time).length : 0;
  const first = clamp(now - MOST_HISTORY_ROWS / 2, 0, Math.max(0, events.length - MOST_HISTORY_ROWS));
  const table = add(parent, "table");
  const header = add(table, "tr");
  for (const heading of events.length ? ["round", "event"] : []) add(header, "th", heading);
  for (const { round, event, content } of events.slice(first, first + MOST_HISTORY_ROWS)) {
    const line = add(table, "tr");
    add(line, "td", show(round), "number");
    add(add(line, "td", event), "div", content, "content");
  }
  if (events.length > MOST_HISTORY_ROWS) add(parent, "p", `These are ${show(MOST_HISTORY_ROWS)} of its ${show(events.length)} events. Go to another round and choose it again for others.`);
  if (film.rounds.filter((round) => round.sent).length < film.activeRounds) {
    add(parent, "p", "The page holds only the first messages. `lockstep replay DIR --vertex NAME` prints them all.");
  }
  parent.scrollTop = now > 0 ? (table.rows[now - first + 1] ?? table.lastChild).getBoundingClientRect().top - parent.getBoundingClientRect().top - 60 : 0;
}
