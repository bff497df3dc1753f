#include "lockstep/algorithms/sequential/plan/trader.hpp"

#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

/// So few demands are all watched.
constexpr std::size_t few_demands = 300;
/// A demand is near its limit if it needs more than this share of it.
constexpr double comfortable_limit_share = 0.93;
/// In energies of the dropped link. Now and then chance alone decides, so that every patch gets its
/// turn.
constexpr double usual_patch_whim = 0.5;
constexpr double wild_patch_whim = 3;
constexpr double wild_patch_share = 0.3;
constexpr double patch_thrift = 1;
/// The chance of dropping one more link nearby, which may be bought back.
constexpr double further_drop_chance = 0.3;
/// A link at a vertex with too many is tried so many times in a sweep.
constexpr int tries_at_excess = 4;

/// Buys what the survey's path lacks, and returns whether that was anything.
template <class Buy>
bool buy_shortest_path(Survey& survey, const Subgraph& design, DemandIndex demand,
                       std::span<const Risk> faults, Buy buy) {
  const Demand& asked = survey.brief().demands[demand];
  if (asked.link == Demand::no_link) survey.shortest(asked.ends, survey.links(), faults);
  bool has_bought = false;
  for (const EdgeIndex link :
       asked.link == Demand::no_link ? survey.path() : std::span(&asked.link, 1)) {
    if (design.contains(link)) continue;
    buy(link);
    has_bought = true;
  }
  return has_bought;
}

}  // namespace

EdgeSet complete_directly(Survey& survey, const EdgeSet& links) {
  Subgraph design(survey.brief().graph(), links);
  PlanCertifier certifier(survey, design);
  const auto buy = [&](EdgeIndex link) { design.add(link); };
  for (const DemandIndex demand : survey.order()) {
    while (!certifier.certify(demand, PlanCertifier::exhaustive) &&
           buy_shortest_path(survey, design, demand, certifier.witness(), buy)) {
    }
  }
  return design.edges();
}

Trader::Trader(Survey& survey, const EdgeSet& usual, FastRandom& random)
    : survey_(survey),
      brief_(survey.brief()),
      random_(random),
      tariff_(brief_, usual),
      patcher_(survey, tariff_, random),
      is_watched_(brief_.demands.size(), brief_.demands.size() <= few_demands),
      is_terminal_(brief_.graph().vertex_count(), !brief_.terms.demands),
      own_demands_(brief_.terms.demands ? 0 : usual.size()) {
  for (DemandIndex demand = 0; demand < brief_.demands.size(); ++demand) {
    const Demand& asked = brief_.demands[demand];
    is_terminal_[asked.ends.source] = is_terminal_[asked.ends.target] = true;
    if (asked.link != Demand::no_link) own_demands_[asked.link] = demand;
  }
}

EdgeSet Trader::mend(const EdgeSet& links) {
  PlanCertifier& certifier = draft_.emplace(survey_, links).certifier();
  for (const DemandIndex demand : survey_.order()) {
    if (!is_watched_[demand]) {
      certifier.finder().share = comfortable_limit_share;
      is_watched_[demand] = !certifier.certify(demand, PlanCertifier::hasty);
      certifier.finder().share = 1;
    }
    if (is_watched_[demand]) serve(demand);
  }
  return draft_.value().links().edges();
}

// If even an exhaustive search cannot tell, and there is nothing to buy, the check has the word.
void Trader::serve(DemandIndex demand) {
  Draft& draft = draft_.value();
  const auto buy = [&](EdgeIndex link) { draft.buy(link); };
  for (draft.call_up(demand); draft.next_broken(PlanCertifier::exhaustive);) {
    const std::span<const Risk> faults = draft.certifier().witness();
    const auto patch = patcher_.find(draft.links(), demand, faults, {.thrift = patch_thrift});
    if (patch.empty() && !buy_shortest_path(survey_, draft.links(), demand, faults, buy)) break;
    for (const EdgeIndex link : patch) {
      if (!draft.links().contains(link)) buy(link);
    }
  }
  draft.commit();
}

std::vector<EdgeIndex> Trader::new_links() const {
  const Subgraph& design = draft_.value().links();
  std::vector<EdgeIndex> links;
  for (VertexId vertex = 0; vertex < brief_.graph().vertex_count(); ++vertex) {
    for (const HalfEdge& arc : design.arcs(vertex, forward)) {
      if (brief_.graph().edge(arc.edge).source == vertex && !brief_.network.existing[arc.edge])
        links.push_back(arc.edge);
    }
  }
  std::ranges::sort(links, {},
                    [&](EdgeIndex link) { return std::pair(tariff_.energy(link), link); });
  return links;
}

std::tuple<std::uint64_t, double, double> Trader::standing() const {
  std::tuple<std::uint64_t, double, double> totals;
  auto& [excess, objective, energy] = totals;
  for (VertexId vertex = 0; vertex < brief_.graph().vertex_count(); ++vertex) {
    const std::uint64_t beyond = tariff_.excess(draft_.value().links(), vertex);
    excess += beyond * beyond * beyond;
  }
  for (const EdgeIndex link : new_links()) {
    objective += brief_.network.price(link);
    energy += tariff_.energy(link);
  }
  return totals;
}

// Returns what that saves.
double Trader::drop(EdgeIndex link) {
  Draft& draft = draft_.value();
  if (!own_demands_.empty()) draft.call_up(own_demands_[link]);
  draft.drop(link);
  return tariff_.energy(link) + tariff_.surcharges(draft.links(), link);
}

// A vertex that only passes traffic on has no use for a single link.
double Trader::drop_dead_end(VertexId vertex) {
  const Subgraph& design = draft_.value().links();
  double saving = 0;
  while (!is_terminal_[vertex]) {
    const auto out = design.arcs(vertex, forward);
    const auto in = brief_.graph().directed() ? design.arcs(vertex, backward) : out.first(0);
    if (out.size() + in.size() != 1) break;
    const HalfEdge last = out.empty() ? in.front() : out.front();
    if (brief_.network.existing[last.edge]) break;
    saving += drop(last.edge);
    vertex = last.head;
  }
  return saving;
}

// Takes the first new link on a short random walk.
double Trader::drop_near(VertexId vertex) {
  constexpr int longest_walk = 4;
  const Subgraph& design = draft_.value().links();
  for (int hop = 0; hop < longest_walk; ++hop) {
    const auto arcs = design.arcs(vertex, random_.coin() ? forward : backward);
    if (arcs.empty()) continue;
    const HalfEdge arc = arcs[random_.below(arcs.size())];
    if (!brief_.network.existing[arc.edge] && random_.coin()) {
      const double saving = drop(arc.edge);
      const double at_tail = drop_dead_end(vertex);
      return saving + at_tail + drop_dead_end(arc.head);
    }
    vertex = arc.head;
  }
  return 0;
}

void Trader::try_trade(EdgeIndex link, double tolerance) {
  Draft& draft = draft_.value();
  const WeightedEdge& ends = brief_.graph().edge(link);
  const double energy = tariff_.energy(link);
  const double whim = random_.uniform() < wild_patch_share ? wild_patch_whim : usual_patch_whim;
  Patcher::Order order{drop(link), link, whim * energy, patch_thrift * energy};
  for (const VertexId end : {ends.source, ends.target}) order.room += drop_dead_end(end);
  order.room += tolerance * (order.room - tariff_.surcharges(draft.links(), link));
  while (random_.uniform() < further_drop_chance)
    order.room += drop_near(random_.coin() ? ends.source : ends.target);

  while (const std::optional<DemandIndex> broken = draft.next_broken(PlanCertifier::hasty)) {
    const auto patch = patcher_.find(draft.links(), *broken, draft.certifier().witness(), order);
    if (patch.empty()) return draft.roll_back();
    for (const EdgeIndex part : patch) {
      if (draft.links().contains(part)) continue;
      order.room -= tariff_.energy(part) + tariff_.surcharges(draft.links(), part);
      draft.buy(part);
    }
  }
  draft.commit();
}

EdgeSet Trader::prune() {
  Draft& draft = draft_.value();
  std::vector<EdgeIndex> links = new_links();
  for (; !links.empty(); links.pop_back()) {
    drop(links.back());
    draft.next_broken(PlanCertifier::thorough) ? draft.roll_back() : draft.commit();
  }
  return draft.links().edges();
}

EdgeSet Trader::anneal(const Cooling& cooling, double most_sweeps) {
  const Subgraph& design = draft_.value().links();
  EdgeSet best = design.edges();
  auto least = standing();
  Thermostat thermostat(cooling.hot, cooling.cold);
  const double first = steps();
  for (std::uint64_t sweeps = 0;; ++sweeps) {
    const double share = ProgressSpan::paced(
        std::max((steps() - first) / cooling.steps, static_cast<double>(sweeps) / most_sweeps));
    if (!(share < 1) || !ProgressSpan::report("trading links", share)) return best;
    thermostat.set_progress(share);
    for (const EdgeIndex link : new_links()) {
      const WeightedEdge& ends = brief_.graph().edge(link);
      for (int tries = 0; tries < tries_at_excess && design.contains(link); ++tries) {
        if (ProgressSpan::must_end()) break;
        try_trade(link, thermostat.tolerance(random_));
        if (tariff_.excess(design, ends.source) + tariff_.excess(design, ends.target) == 0) break;
      }
    }
    tariff_.raise_surcharges(design);
    if (const auto now = standing(); now < least) {
      least = now;
      best = design.edges();
    }
  }
}

}  // namespace lockstep::detail
