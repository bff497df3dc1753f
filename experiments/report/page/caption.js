// What the drawing shows, in words.

function crashesInWords(film, time) {
  const crashes = [...film.crashes].filter(([, round]) => round <= time).map(([vertex, round]) => `${film.names[vertex]} in round ${show(round)}`);
  // While it plays, the latest are the news.
  return crashes.length ? ` Crashed: ${listed(time === Infinity ? crashes : crashes.reverse())}.` : "";
}

function frameInWords(film, frame) {
  const { round, time, iteration, phase } = frame;
  const within = iteration && `, ${iteration}`;
  const gaps = film.shownAt(frame).isIncomplete ? " The record has no room for all that the nodes show here." : "";
  if (!round) return (time ? `After round ${show(time)}${within}, at the end of “${phase}”.` : "At the start.") + gaps;
  const detail = !round.sent ? (round.senders ? " from the ringed vertices" : "") : round.lost ? `, of which ${show(round.lost.length)} lost` : "";
  return `Round ${show(round.round)}${within}, ${phase}: ${count(round.messages, "message")}${detail}.${gaps}`;
}

function resultInWords({ film, failed, detour, showsWitness }) {
  if (showsWitness) return `The witness: ${film.summary.reason}.`;
  if (detour) {
    const parts = [...[...failed.vertices].map((vertex) => film.names[vertex]), ...[...failed.edges].map((edge) => film.edgeInWords(edge))];
    return `With ${listed(parts, 12) || "nothing"} failed, ${detour.text}`;
  }
  return "The result." + (film.rounds.length < film.activeRounds ? ` The first ${count(film.rounds.length, "active round")} can be played.` : "");
}

function captionOf(player) {
  const { film, frame } = player;
  return (frame.time === Infinity ? resultInWords(player) : frameInWords(film, frame)) + crashesInWords(film, frame.time);
}
