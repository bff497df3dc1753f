// The page of `lockstep audit`.

const MOST_RANKED_ROWS = 200;

function auditAnswer({ cut_count: cuts, worst }) {
  const last = worst.at(-1);
  const stretches = worst.filter((level) => level.sets > level.disconnecting).map(({ stretch }) => stretch ?? Infinity);
  const stretch = stretches.length ? ` ${cuts ? "Where nothing is cut, the" : "The"} worst stretch is ${show(Math.max(...stretches))}.` : "";
  if (worst[0].disconnecting) return "The network leaves some pairs apart even without failures.";
  const upTo = `up to ${count(last.faults, "failure")}`;
  return (cuts ? `The network has ${count(cuts, "cut")} of ${upTo}.` : `No set of ${upTo} disconnects the network.`) + stretch;
}

function renderAudit(page) {
  const { audit, summary } = DATA;
  PROBLEM.subgraphName = "network";
  addTitle(page, `Audit of ${DATA.graph}`);
  add(add(page, "p", undefined, "answer"), "b", auditAnswer(audit), audit.cut_count ? "alarm" : "good");
  add(page, "p", `${count(audit.vertices, "vertex", "vertices")} and ${count(audit.links, "link")}, ${audit.scope}.`);
  const film = DATA.drawing && new Film(DATA.drawing, summary, []);
  const player = film && (window.player = new Player(page, film, summary, { showsDropped: false }));
  const addDamages = (title, header, damages, cellsOf) => {
    add(page, "h2", title);
    const rows = damages.slice(0, MOST_RANKED_ROWS);
    addTable(add(page, "div", undefined, "long"), [...header, "between"], rows.map((damage) => [...cellsOf(damage), damage.pair_labels?.join(" and ")]), player && ((row) => {
      player.showFailures({ ...failuresIn(film, rows[row]), showsDetour: true });
      player.pointAt([]);
    }));
    if (rows.length < damages.length) add(page, "p", "audit.json has the others.");
  };
  addDamages("The worst stretch, of failures that disconnect nothing", ["failures", "stretch", "with this failed", "sets", "disconnecting"], audit.worst,
    (level) => [level.faults, level.stretch, level.failure, level.sets, level.disconnecting]);
  const addRanking = (title, damages) => damages.length &&
    addDamages(title, ["failed", "pairs cut apart", "worst stretch"], damages, (damage) => [damage.failure, damage.pairs_cut, damage.stretch]);
  addRanking(`Cuts: the smallest sets of failures that disconnect it${audit.cuts.length < audit.cut_count ? `, the first ${show(audit.cuts.length)}` : ""}`, audit.cuts);
  for (const [kind, damages] of Object.entries(audit.critical)) addRanking(`The most critical ${kind}`, damages);
}
