#include "lockstep/algorithms/sequential/priced/lazy_search.hpp"

#include <algorithm>
#include <optional>

#include "lockstep/algorithms/sequential/bound/structure.hpp"
#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/priced/trade_search.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::detail {
namespace {

constexpr double steps_an_edge = 100'000;
/// Settled edges need no search, but lengthen the paths of the open ones, so some count as well.
constexpr double most_edges_an_open_one = 4;
constexpr unsigned lazy_stages = 4;
/// The share of a stage's steps that may go on mending what it broke unseen.
constexpr double mending_share = 0.1;
/// A demand is near its limit if it needs more than this share of the stretch beyond 1.
constexpr double comfortable_share = 0.85;
/// A vertex's candidates are its first edges: this many, and this many for each that it keeps.
constexpr std::uint32_t least_candidates = 8;
constexpr std::uint32_t candidates_a_kept_edge = 2;

void mark_first_edges(const Graph& graph, const EdgeSet& kept, const std::vector<EdgeIndex>& order,
                      EdgeSet& seen) {
  std::vector<std::uint64_t> room(graph.vertex_count(), least_candidates);
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!kept[edge]) continue;
    for (const VertexId end : {graph.edge(edge).source, graph.edge(edge).target})
      room[end] += candidates_a_kept_edge;
  }
  for (const EdgeIndex edge : order) {
    for (const VertexId end : {graph.edge(edge).source, graph.edge(edge).target}) {
      if (room[end] == 0) continue;
      --room[end];
      seen[edge] = true;
    }
  }
}

class LazySearch {
 public:
  LazySearch(const Network& network, const EdgeSet& start, FastRandom& random)
      : network_(network), graph_(network.graph), random_(random), seen_(start), best_(start) {
    std::vector<EdgeIndex> order = index_order(graph_);
    mark_first_edges(graph_, start, order, seen_);
    std::ranges::stable_sort(order, {}, [&](EdgeIndex edge) { return network.price(edge); });
    mark_first_edges(graph_, start, order, seen_);
    const bool sees_most = 2 * std::count(seen_.begin(), seen_.end(), true) > std::ssize(seen_);
    if (sees_most || !network.request.has_lengths(graph_.shape())) seen_.assign(seen_.size(), true);
    const Stopwatch clock;
    look_at_the_rest(start);
    look_s_ = clock.seconds();
  }

  EdgeSet run(double steps) {
    const Temperatures& temperatures = network_.request.minimises_cost() ? for_cost : for_edges;
    const bool sees_all = std::find(seen_.begin(), seen_.end(), false) == seen_.end();
    // Under a time limit there are fewer stages, so that at most half of the time goes on looking.
    const double affordable =
        ProgressSpan::deadlines().of_span.seconds_left() / (2 * look_s_ + 1e-9);
    const unsigned count =
        sees_all || steps == 0
            ? 1
            : static_cast<unsigned>(std::clamp<double>(affordable, 1, lazy_stages));
    EdgeSet current = best_;
    for (unsigned stage = 0; stage < count; ++stage) {
      if ((steps > 0 || !sees_all) && ProgressSpan::must_end()) break;
      const Cooling cooling{temperatures.at(1.0 * stage / count),
                            temperatures.at((stage + 1.0) / count), steps / count};
      const ProgressSpan span(steps > 0 ? 1.0 * stage / count : 0,
                              steps > 0 ? (stage + 1.0) / count : 0);
      const Traded traded = trade(current, cooling);
      const std::optional<EdgeSet> valid =
          mended(widened(stage + 1 < count ? traded.last : traded.best, seen_),
                 {temperatures.cold, temperatures.cold, mending_share * cooling.steps});
      if (!valid) break;
      current = *valid;
      if (network_.objective(current) <= network_.objective(best_)) best_ = current;
    }
    return best_;
  }

 private:
  /// It leaves the time for mending what it breaks.
  Traded trade(const EdgeSet& start, const Cooling& cooling) {
    constexpr double margin = 1.5;
    const double seconds = ProgressSpan::deadlines().of_span.seconds_left();
    const ProgressSpan span(
        0, seconds > margin * look_s_ ? (1 - mending_share) * (1 - margin * look_s_ / seconds) : 0);
    return search_by_trades(network_.restricted(seen_), narrowed(start, seen_), cooling, random_);
  }

  /// Sees the edges that `kept` leaves near their limit from now on. Returns the unsatisfied ones,
  /// or nothing if the job must end first.
  std::optional<std::vector<EdgeIndex>> look_at_the_rest(const EdgeSet& kept) {
    // A look that is short anyway is finished, so that the last stage is not lost.
    constexpr double short_look_s = 0.5;
    const Stopwatch clock;
    const Subgraph spanner(graph_, kept);
    const PathRule rule = PathRule::unlimited(graph_, network_.request);
    PathRule comfortable = rule;
    comfortable.stretch = 1 + comfortable_share * (rule.stretch - 1);
    Certifier strict(spanner, network_.request, comfortable);
    Certifier exact(spanner, network_.request, rule);
    std::vector<EdgeIndex> broken;
    for (EdgeIndex edge = 0; edge < graph_.edge_count(); ++edge) {
      if (!seen_[edge] && ProgressSpan::must_end() && clock.seconds() > short_look_s)
        return std::nullopt;
      if (seen_[edge] || strict.certify(edge, Certifier::hasty)) continue;
      seen_[edge] = true;
      if (!exact.certify(edge, Certifier::thorough)) broken.push_back(edge);
    }
    return broken;
  }

  /// Only adds to `kept`, so what that satisfies needs no second check.
  std::optional<EdgeSet> mended(const EdgeSet& kept, const Cooling& cooling) {
    const auto broken = look_at_the_rest(kept);
    if (!broken) return std::nullopt;
    if (broken->empty()) return kept;
    EdgeSet start = kept;
    for (const EdgeIndex edge : *broken) start[edge] = true;
    const ProgressSpan span(1 - mending_share, 1);
    Network additions = network_.restricted(seen_);
    additions.existing = narrowed(kept, seen_);
    return widened(search_by_trades(additions, narrowed(start, seen_), cooling, random_).best,
                   seen_);
  }

  const Network& network_;
  const Graph& graph_;
  FastRandom& random_;
  EdgeSet seen_;
  EdgeSet best_;
  /// How long it takes to look at the rest.
  double look_s_ = 0;
};

}  // namespace

Searched search_lazily(const Network& network, const EdgeSet& start, double effort,
                       FastRandom& random) {
  LazySearch search(network, start, random);
  const EdgeSet pruned = search.run(0);
  if (effort == 0 || ProgressSpan::must_end()) return {pruned, pruned};
  const EdgeSet settled = settled_edges(network, pruned);
  if (network.objective(pruned) <= quick_bound(network, settled)) return {pruned, pruned};
  double kept = 0;
  double open = 0;
  for (EdgeIndex edge = 0; edge < pruned.size(); ++edge) {
    kept += pruned[edge] ? 1 : 0;
    open += pruned[edge] && !settled[edge] ? 1 : 0;
  }
  return {pruned,
          search.run(effort * steps_an_edge * std::min(kept, most_edges_an_open_one * open))};
}

}  // namespace lockstep::detail
