#include "lockstep/algorithms/spanners/check/plan_check.hpp"

#include <atomic>
#include <mutex>
#include <numeric>

#include "lockstep/algorithms/spanners/check/distances.hpp"
#include "lockstep/algorithms/spanners/check/fault_search.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

/// Besides its own ends, a link's need is looked for among so many of the shortest demands, and
/// so many more for each link.
constexpr std::size_t least_demands_asked = 20'000;
constexpr std::size_t demands_asked_a_link = 8;

struct PlanGraphs {
  /// Demands that stand for links need no other distances in the graph.
  PlanGraphs(const Brief& brief, const EdgeSet& links, bool with_whole)
      : design(brief.graph(), brief.risks, links),
        whole(brief.graph(), brief.risks, EdgeSet(links.size(), with_whole)) {}

  ExposedGraph design;
  ExposedGraph whole;
};

/// One thread's.
class DemandCheck {
 public:
  DemandCheck(const Brief& brief, const PlanGraphs& graphs, std::uint64_t budget)
      : search(graphs.design.searchable, brief.network.request, budget, &graphs.design.risks),
        brief_(brief),
        intact_(graphs.whole),
        under_faults_(graphs.whole) {}

  FaultSearch::Result check(const Demand& demand) {
    spared_ = {demand.ends.source, demand.ends.target};
    if (demand.link != Demand::no_link)
      std::ranges::copy(brief_.risks.of(demand.link), std::back_inserter(spared_));
    return search.check(demand.ends, spared_,
                        [&](std::span<const Risk> faults) { return limit(demand, faults); });
  }

  double limit(const Demand& demand, std::span<const Risk> faults) {
    return demand.limit_for(distance(demand, faults), brief_.network.request.stretch);
  }

  double distance(const Demand& demand, std::span<const Risk> faults) {
    if (demand.link != Demand::no_link) return brief_.length(demand.link);
    const auto [source, target] = demand.ends;
    if (intact_.reached().empty() || intact_.reached().front() != source)
      intact_.measure_from(source);
    on_path_.clear();
    intact_.append_risks(target, on_path_);
    if (std::ranges::find_first_of(faults, on_path_) == faults.end()) return intact_.to(target);
    under_faults_.fail(faults);
    under_faults_.measure_from(source, {&demand.ends.target, 1});
    return under_faults_.to(target);
  }

  FaultSearch search;

 private:
  const Brief& brief_;
  Distances intact_;
  Distances under_faults_;
  std::vector<Risk> spared_;
  std::vector<Risk> on_path_;
};

/// Runs of demands that have the same source.
std::vector<std::span<const Demand>> by_source(std::span<const Demand> demands) {
  std::vector<std::span<const Demand>> runs;
  while (!demands.empty()) {
    std::size_t size = 1;
    while (size < demands.size() && demands[size].ends.source == demands[0].ends.source) ++size;
    runs.push_back(demands.first(size));
    demands = demands.subspan(size);
  }
  return runs;
}

double distance_in(const ExposedGraph& graph, Edge ends, std::span<const Risk> faults) {
  Distances distances(graph);
  distances.fail(faults);
  distances.measure_from(ends.source);
  return distances.to(ends.target);
}

std::optional<Excess> excess_of(const Brief& brief, const EdgeSet& design) {
  const std::vector<std::uint32_t> degrees = brief.degrees(design);
  std::optional<Excess> worst;
  for (VertexId vertex = 0; vertex < brief.terms.degree_limits.size(); ++vertex) {
    const Excess here{vertex, 1.0 * degrees[vertex], 1.0 * brief.terms.degree_limits[vertex]};
    if (here.amount - here.limit > (worst ? worst->amount - worst->limit : 0)) worst = here;
  }
  const double objective = brief.network.objective(design);
  if (worst || brief.is_affordable(objective)) return worst;
  return Excess{std::nullopt, objective, brief.terms.budget.value()};
}

class PlanCheck {
 public:
  PlanCheck(const Brief& brief, const EdgeSet& design, std::uint64_t budget)
      : brief_(brief),
        design_(design),
        budget_(budget),
        graphs_(brief, design, true),
        runs_(by_source(brief.demands)) {}

  Verdict run(unsigned threads) {
    parallel_for(threads, threads, [&](std::size_t /*thread*/) { work(); });
    if (verdict_.witness) return {verdict_.witness, 0};
    if (verdict_.valid()) verdict_.excess = excess_of(brief_, design_);
    return verdict_;
  }

 private:
  // Sources are taken in order and each is finished, so the threads have no say in the witness.
  void work() {
    DemandCheck own(brief_, graphs_, budget_);
    Distances in_design(graphs_.design);
    while (!is_broken_) {
      const std::size_t run = next_run_++;
      if (run >= runs_.size()) return;
      std::vector<VertexId> targets;
      for (const Demand& demand : runs_[run]) targets.push_back(demand.ends.target);
      in_design.measure_from(runs_[run].front().ends.source, targets);
      double reached = 1;
      for (const Demand& demand : runs_[run]) {
        if (demand.link != Demand::no_link && design_[demand.link]) continue;
        if (!check(own, demand)) break;
        if (const double direct = own.distance(demand, {}); direct > 0 && direct != HUGE_VAL)
          reached = std::max(reached, in_design.to(demand.ends.target) / direct);
      }
      const std::scoped_lock lock(mutex_);
      verdict_.stretch_reached = std::max(verdict_.stretch_reached, reached);
    }
  }

  /// False if it has a witness.
  bool check(DemandCheck& own, const Demand& demand) {
    const FaultSearch::Result result = own.check(demand);
    if (result == FaultSearch::Result::safe) return true;
    const std::scoped_lock lock(mutex_);
    if (result == FaultSearch::Result::out_of_budget) {
      ++verdict_.unchecked_edges;
      return true;
    }
    is_broken_ = true;
    if (first_broken_ != nullptr && first_broken_ < &demand) return false;
    first_broken_ = &demand;
    const std::span<const Risk> faults = own.search.failed_parts();
    Witness& witness = verdict_.witness.emplace(witness_of(brief_, design_, demand.ends, faults));
    witness.graph_distance = distance_in(graphs_.whole, demand.ends, faults);
    witness.spanner_distance = distance_in(graphs_.design, demand.ends, faults);
    if (demand.link == Demand::no_link) witness.limit = own.limit(demand, faults);
    return false;
  }

  const Brief& brief_;
  const EdgeSet& design_;
  std::uint64_t budget_;
  PlanGraphs graphs_;
  std::vector<std::span<const Demand>> runs_;

  std::atomic<std::size_t> next_run_ = 0;
  std::atomic<bool> is_broken_ = false;
  std::mutex mutex_;
  const Demand* first_broken_ = nullptr;
  Verdict verdict_;
};

/// Those that stand for links of the design, and then the shortest others.
std::vector<Demand> demands_to_ask(const Brief& brief, const EdgeSet& design, std::size_t links) {
  std::vector<Demand> demands = brief.demands;
  if (brief.terms.demands) return demands;
  const auto rank = [&](const Demand& demand) {
    return std::tuple(!design[demand.link], brief.length(demand.link), demand.link);
  };
  const std::size_t most =
      std::min(demands.size(), least_demands_asked + demands_asked_a_link * links);
  std::ranges::partial_sort(demands, demands.begin() + static_cast<std::ptrdiff_t>(most), {}, rank);
  demands.resize(most);
  return demands;
}

}  // namespace

Witness witness_of(const Brief& brief, const EdgeSet& design, Edge ends,
                   std::span<const Risk> faults) {
  std::vector<Risk> sorted(faults.begin(), faults.end());
  std::ranges::sort(sorted);
  Witness witness{ends};
  for (const Risk risk : sorted) {
    if (brief.risks.kind(risk) == Risks::Kind::vertex) {
      witness.failed_vertices.push_back(risk);
    } else if (brief.risks.kind(risk) == Risks::Kind::link) {
      witness.failed_edges.push_back(brief.graph().edge(brief.risks.index(risk)).ends());
    } else {
      const RiskGroup& group = brief.terms.groups[brief.risks.index(risk)];
      witness.failed_groups.push_back(group.name);
      for (const EdgeIndex link : group.links) {
        if (design[link]) witness.edges_of_groups.push_back(brief.graph().edge(link).ends());
      }
    }
  }
  return witness;
}

Verdict check_plan(const Brief& brief, const EdgeSet& design, const VerifyOptions& options) {
  return PlanCheck(brief, design, options.budget).run(options.threads);
}

// A demand can only need a link that one of its paths uses.
std::vector<std::optional<Witness>> needs_of(const Brief& brief, const EdgeSet& design,
                                             const VerifyOptions& options) {
  const PlanGraphs graphs(brief, design, brief.terms.demands.has_value());
  DemandCheck own(brief, graphs, options.budget);
  std::vector<EdgeIndex> links(design.size());
  std::iota(links.begin(), links.end(), 0U);
  links = narrowed(links, design);
  EdgeSet is_open = narrowed(brief.network.existing, design);
  is_open.flip();
  auto open = std::count(is_open.begin(), is_open.end(), true);

  std::vector<std::optional<Witness>> needs(links.size());
  for (const Demand& demand : demands_to_ask(brief, design, links.size())) {
    if (open == 0) break;
    throw_if_cancelled();
    own.check(demand);
    std::vector<EdgeIndex> used(own.search.used_edges().begin(), own.search.used_edges().end());
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (const EdgeIndex part : used) {
      if (!is_open[part]) continue;
      own.search.set_absent(part, true);
      if (own.check(demand) == FaultSearch::Result::broken) {
        needs[part] = witness_of(brief, design, demand.ends, own.search.failed_parts());
        is_open[part] = false;
        --open;
      }
      own.search.set_absent(part, false);
    }
  }
  return needs;
}

}  // namespace lockstep::detail
