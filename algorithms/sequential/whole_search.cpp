#include "lockstep/algorithms/sequential/whole_search.hpp"

#include <cmath>
#include <utility>

#include "lockstep/algorithms/sequential/long_paths/batch_search.hpp"
#include "lockstep/algorithms/sequential/long_paths/exchange_search.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/two_hop/search.hpp"
#include "lockstep/sim/jobs/job_progress.hpp"
#include "lockstep/sim/support/interruption.hpp"

namespace lockstep::detail {
namespace {

/// Steps beyond the first so many count for less: on a large graph they gain little, and take long.
constexpr double ample_steps = 1.2e9;
/// On an expander each edge serves hundreds of others, so that pruning is slow and gains little. It
/// gets this many steps for each edge of the graph, or at least these.
constexpr double pruning_steps_an_edge = 2000;
constexpr double least_pruning_steps = 8e8;
/// Fresh starts are tried only if the budget would pay for this many.
constexpr double fresh_starts_a_budget = 2;
constexpr double two_hop_effort = 0.05;
/// Of the time, roughly, for the line of progress.
constexpr double starts_share_of_time = 0.06;
constexpr double two_hop_share_of_time = 0.1;

double whole_budget(const Scope& scope, const EdgeSet& kept) {
  const double usual = exchange_budget(scope, kept, 1);
  return std::min(usual, std::sqrt(usual * ample_steps));
}

}  // namespace

bool suits_whole_search(const Graph& graph, const SpannerRequest& request,
                        std::uint32_t hop_limit) {
  return !graph.weighted() && PathRule::of(graph, request, hop_limit).hops > 2;
}

WholeSearch search_whole(const Improvement& spanner, double effort, std::uint64_t seed,
                         unsigned threads) {
  const Graph& graph = spanner.graph;
  const EdgeSet all(graph.edge_count(), true);
  const Scope scope{graph, spanner.request, PathRule::of(graph, spanner.request, spanner.hop_limit),
                    all, all};
  const std::vector<EdgeIndex> order = hubs_first_order(graph);
  const double pruning_budget =
      std::max(1.0, effort) *
      std::max(least_pruning_steps, pruning_steps_an_edge * graph.edge_count());
  bool is_pruned = false;
  double share_done = 0;
  const auto start_from = [&](const EdgeSet& draft) {
    const double third = starts_share_of_time / 3;
    const ProgressSpan span(share_done, share_done + third);
    share_done += third;
    auto search = std::make_unique<BatchSearch>(scope, draft, order, threads);
    is_pruned = search->prune(order, pruning_budget);
    return search;
  };
  std::unique_ptr<BatchSearch> best = start_from(spanner.kept);
  const EdgeSet pruned = best->edges();
  if (effort == 0) return {pruned, pruned};

  // Where even one sweep of pruning is too dear, exchanges do not get far.
  const double budget =
      is_pruned ? effort * whole_budget(scope, pruned) : std::min(effort, 1.0) * 2 * pruning_budget;
  // Single exchanges rarely move a hub, so starts that are built afresh compete with the input.
  const auto consider = [&](const EdgeSet& draft) {
    std::unique_ptr<BatchSearch> other = start_from(draft);
    if (edge_count(other->edges()) < edge_count(best->edges())) best = std::move(other);
  };
  FastRandom random(RandomStream(seed, "local-search"));
  if (is_pruned && budget >= fresh_starts_a_budget * best->steps() && !stop_requested()) {
    consider(EdgeSet(all.size()));
    const EdgeSet of_two_hops = [&] {
      const double from = std::exchange(share_done, share_done + two_hop_share_of_time);
      const ProgressSpan span(from, share_done);
      return search_two_hop(scope, pruned, two_hop_effort * effort, random);
    }();
    consider(of_two_hops);
  }
  const ProgressSpan span(share_done, 1);
  return {pruned, best->exchange(budget, random.bits())};
}

}  // namespace lockstep::detail
