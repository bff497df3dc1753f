#include "lockstep/algorithms/sequential/plan/trader.hpp"

#include "lockstep/algorithms/sequential/certify/scope.hpp"
#include "lockstep/algorithms/sequential/order/annealing.hpp"
#include "lockstep/support/job_progress.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::detail {
namespace {

/// In energies of the dropped link. Now and then chance alone decides, so that every patch gets its
/// turn.
constexpr double usual_patch_whim = 0.5;
constexpr double wild_patch_whim = 10;
constexpr double wild_patch_share = 0.3;
constexpr double patch_thrift = 0.5;
/// The chance of dropping one more link nearby, which may be bought back.
constexpr double further_drop_chance = 0.2;
/// In vertices: how far from its ends a patch is looked for, for the demand of another link.
constexpr std::size_t reach_for_others = 20;
constexpr std::uint64_t steps_a_look = 40;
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
  const std::unique_ptr<Fans> fans = survey.fans_for(survey.stretch);
  for (const DemandIndex demand : survey.order()) {
    if (fans && fans->settle(design, design.graph().edge(survey.brief().demands[demand].link)))
      continue;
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
      tariff_(survey, usual),
      patcher_(survey, tariff_, random),
      stays_(brief_.network.existing),
      lookout_(survey, usual),
      is_terminal_(brief_.graph().vertex_count(), !brief_.terms.demands),
      own_demands_(brief_.terms.demands ? 0 : usual.size()) {
  for (DemandIndex demand = 0; demand < brief_.demands.size(); ++demand) {
    const Demand& asked = brief_.demands[demand];
    is_terminal_[asked.ends.source] = is_terminal_[asked.ends.target] = true;
    if (asked.link != Demand::no_link) own_demands_[asked.link] = demand;
  }
}

std::optional<EdgeSet> Trader::mend(const EdgeSet& links) {
  // One that is short anyway is finished, so that the last stage of a search is not lost.
  constexpr double short_mending_s = 0.5;
  const Stopwatch clock;
  Draft& draft = draft_.emplace(survey_, links);
  const double before = steps();
  lookout_.begin_look();
  for (const DemandIndex demand : survey_.order()) {
    if (ProgressSpan::must_end() && clock.seconds() > short_mending_s) {
      draft_.reset();
      return std::nullopt;
    }
    survey_.steps += steps_a_look;
    lookout_.look_at(demand, draft);
    if (lookout_.watches(demand)) serve(demand);
  }
  mending_steps_ = steps() - before;
  mending_s_ = clock.seconds();
  return draft.links().edges();
}

void Trader::resume(const EdgeSet& valid) {
  if (draft_ && draft_->links().edges() == valid) return;
  draft_.emplace(survey_, valid);
  for (const DemandIndex demand : survey_.order()) {
    if (lookout_.watches(demand)) serve(demand);
  }
}

std::size_t Trader::settle_forced(const EdgeSet& links) {
  Subgraph others = survey_.links();
  PlanCertifier certifier(survey_, others);
  std::size_t open = 0;
  for (EdgeIndex link = 0; link < links.size() && !ProgressSpan::must_end(); ++link) {
    if (!links[link] || stays_[link]) continue;
    if (!own_demands_.empty()) {
      others.remove(link);
      stays_[link] = !certifier.certify(own_demands_[link], PlanCertifier::hasty);
      others.restore(link);
    }
    open += stays_[link] ? 0 : 1;
  }
  return open;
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

std::vector<EdgeIndex> Trader::open_links() const {
  const Subgraph& design = draft_.value().links();
  std::vector<EdgeIndex> links;
  for (VertexId vertex = 0; vertex < brief_.graph().vertex_count(); ++vertex) {
    for (const HalfEdge& arc : design.arcs(vertex, forward)) {
      if (brief_.graph().edge(arc.edge).source == vertex && !stays_[arc.edge])
        links.push_back(arc.edge);
    }
  }
  std::ranges::sort(links, {},
                    [&](EdgeIndex link) { return std::pair(tariff_.energy(link), link); });
  return links;
}

std::tuple<std::uint64_t, double, double> Trader::standing(std::span<const EdgeIndex> open) const {
  std::tuple<std::uint64_t, double, double> totals;
  auto& [excess, objective, energy] = totals;
  for (VertexId vertex = 0; vertex < brief_.graph().vertex_count(); ++vertex) {
    const std::uint64_t beyond = tariff_.excess(draft_.value().links(), vertex);
    excess += beyond * beyond * beyond;
  }
  for (const EdgeIndex link : open) {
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
    if (stays_[last.edge]) break;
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
    if (!stays_[arc.edge] && random_.coin()) {
      const double saving = drop(arc.edge);
      const double at_tail = drop_dead_end(vertex);
      return saving + at_tail + drop_dead_end(arc.head);
    }
    vertex = arc.head;
  }
  return 0;
}

void Trader::try_trade(EdgeIndex link, double tolerance, Backoff& backoff) {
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
    const bool is_own = brief_.terms.demands || brief_.demands[*broken].link == link;
    order.reach = is_own ? Patcher::everywhere : reach_for_others;
    const auto patch = patcher_.find(draft.links(), *broken, draft.certifier().witness(), order);
    if (patch.empty()) {
      backoff.note(link, false);
      return draft.roll_back();
    }
    for (const EdgeIndex part : patch) {
      if (draft.links().contains(part)) continue;
      order.room -= tariff_.energy(part) + tariff_.surcharges(draft.links(), part);
      draft.buy(part);
    }
  }
  backoff.note(link, true);
  for (const EdgeIndex bought : draft.bought()) backoff.note_bought(bought);
  draft.commit();
}

EdgeSet Trader::prune() {
  Draft& draft = draft_.value();
  std::vector<EdgeIndex> links = open_links();
  for (; !links.empty() && !ProgressSpan::must_end(); links.pop_back()) {
    drop(links.back());
    draft.next_broken(PlanCertifier::thorough) ? draft.roll_back() : draft.commit();
  }
  return draft.links().edges();
}

EdgeSet Trader::anneal(const Cooling& cooling) {
  const Subgraph& design = draft_.value().links();
  EdgeSet best = design.edges();
  std::vector<EdgeIndex> open = open_links();
  auto least = standing(open);
  Thermostat thermostat(cooling.hot, cooling.cold);
  const double first = steps();
  Backoff backoff(design);
  for (std::uint64_t sweeps = 0;; ++sweeps) {
    const double share = ProgressSpan::paced(std::max(
        (steps() - first) / cooling.steps, static_cast<double>(sweeps) / cooling.most_sweeps));
    if (!(share < 1) || !ProgressSpan::report("trading edges", share, edge_count(best)))
      return best;
    thermostat.set_progress(share);
    for (const EdgeIndex link : open) {
      const WeightedEdge& ends = brief_.graph().edge(link);
      for (int tries = 0; tries < tries_at_excess && design.contains(link); ++tries) {
        const bool is_in_excess =
            tariff_.excess(design, ends.source) + tariff_.excess(design, ends.target) > 0;
        if (ProgressSpan::must_end() ||
            !(is_in_excess || (tries == 0 && backoff.is_due(link, random_))))
          break;
        try_trade(link, thermostat.tolerance(random_), backoff);
      }
    }
    tariff_.raise_surcharges(design);
    survey_.steps += 10 * std::uint64_t{brief_.graph().vertex_count()} + best.size() / 16;
    open = open_links();
    if (const auto now = standing(open); now < least) {
      least = now;
      best = design.edges();
    }
  }
}

}  // namespace lockstep::detail
