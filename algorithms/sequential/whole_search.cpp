#include "lockstep/algorithms/sequential/whole_search.hpp"

#include <cmath>
#include <utility>

#include "lockstep/algorithms/sequential/bound/structure.hpp"
#include "lockstep/algorithms/sequential/long_paths/batch_search.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/two_hop/search.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"
#include "lockstep/support/parallel_for.hpp"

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
/// Of the fresh start from a 2-spanner. It uses one thread, so a graph of many edges gets less.
constexpr double two_hop_effort = 0.05;
constexpr double many_edges = 10'000;
/// Shares of the time, roughly, for the line of progress.
constexpr double input_pruned_at = 0.02;
constexpr double two_hops_found_at = 0.12;
constexpr double rebuilt_at = 0.14;
constexpr double all_started_at = 0.16;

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
  const Network network = Network::by_weights(graph, spanner.request);
  const EdgeSet forced = settled_edges(network, spanner.kept);
  if (forced == spanner.kept) return {forced, forced};
  const double bound = quick_bound(network, forced);
  EdgeSet open = forced;
  open.flip();
  const Scope scope{graph, spanner.request, PathRule::of(graph, spanner.request, spanner.hop_limit),
                    open, open};
  const std::vector<EdgeIndex> order = restricted_to(open, hubs_first_order(graph));
  const double pruning_budget =
      std::max(1.0, effort) *
      std::max(least_pruning_steps, pruning_steps_an_edge * graph.edge_count());
  struct Start {
    std::unique_ptr<BatchSearch> search;
    bool is_pruned = false;
  };
  const auto start_from = [&](const EdgeSet& draft, unsigned own_threads, double from, double to) {
    const ProgressSpan span(from, to);
    Start start{std::make_unique<BatchSearch>(scope, draft, order, own_threads)};
    start.is_pruned = start.search->prune(order, pruning_budget);
    return start;
  };
  Start best = start_from(spanner.kept, threads, 0, input_pruned_at);
  const EdgeSet pruned = best.search->edges();
  if (effort == 0 || network.objective(pruned) <= bound) return {pruned, pruned};

  // Where even one sweep of pruning is too dear, exchanges do not get far.
  const double budget = best.is_pruned ? effort * whole_budget(scope, pruned)
                                       : std::min(effort, 1.0) * 2 * pruning_budget;
  FastRandom random(RandomStream(seed, "local-search"));
  // Single exchanges rarely move a hub, so starts that are built afresh compete with the input.
  const bool has_fresh_starts = best.is_pruned &&
                                budget >= fresh_starts_a_budget * best.search->steps() &&
                                !ProgressSpan::must_end();
  if (has_fresh_starts) {
    const auto consider = [&](Start other) {
      if (edge_count(other.search->edges()) < edge_count(best.search->edges()))
        best = std::move(other);
    };
    // The two-hop search can use only one thread, so the others rebuild meanwhile.
    EdgeSet of_two_hops;
    parallel_for(2, threads, [&](std::size_t task) {
      if (task == 0) {
        const ProgressSpan span(input_pruned_at, two_hops_found_at);
        const double share = std::min(1.0, std::sqrt(many_edges / graph.edge_count()));
        of_two_hops = search_two_hop(scope, pruned, share * two_hop_effort * effort, random);
      } else {
        consider(start_from(forced, std::max(threads, 2U) - 1, two_hops_found_at, rebuilt_at));
      }
    });
    consider(start_from(of_two_hops, threads, rebuilt_at, all_started_at));
    best.search->use_threads(threads);
  }
  const ProgressSpan span(has_fresh_starts ? all_started_at : input_pruned_at, 1);
  return {pruned, best.search->exchange(budget, random.bits(), bound)};
}

}  // namespace lockstep::detail
