#include "lockstep/algorithms/sequential/improve.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "lockstep/algorithms/sequential/bound/structure.hpp"
#include "lockstep/algorithms/sequential/long_paths/batch_search.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/plan/planner.hpp"
#include "lockstep/algorithms/sequential/two_hop/search.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep {
namespace {

using detail::CertifiedSpanner;
using detail::Scope;
using detail::total_weight;

// Fresh starts are tried only if the budget would pay for this many.
constexpr double starts_a_budget = 4;

// A step of the exchanges takes longer than one of the other searches.
constexpr double exchange_share = 0.7;

// The part of the effort given to a start with two-hop paths only.
constexpr double two_hop_share = 0.05;

void require_one_flag_an_edge(const Graph& graph, const EdgeSet& edges) {
  if (edges.size() != graph.edge_count()) {
    throw std::invalid_argument("an edge set does not belong to its graph");
  }
}

Scope checked_scope(const Improvement& improvement) {
  improvement.request.validate();
  require_one_flag_an_edge(improvement.graph, improvement.kept);
  require_one_flag_an_edge(improvement.graph, improvement.changeable);
  return detail::find_scope(improvement);
}

bool has_two_hop_paths_only(const Scope& scope) {
  return scope.rule.unit_lengths && scope.rule.hops == 2;
}

bool allows_no_change(const Scope& scope) {
  return scope.rule.hops < 2 || std::none_of(scope.free.begin(), scope.free.end(), std::identity());
}

std::ptrdiff_t size_of(const EdgeSet& edges) {
  return std::count(edges.begin(), edges.end(), true);
}

/// The promise on the objective, checked on the sums themselves and not on running totals.
bool no_worse(const Scope& scope, const EdgeSet& edges, const EdgeSet& input) {
  return scope.rule.unit_lengths
             ? total_weight(scope.graph, edges) <= total_weight(scope.graph, input)
             : size_of(edges) <= size_of(input);
}

std::unique_ptr<CertifiedSpanner> repaired_and_pruned(const Scope& scope, const EdgeSet& draft,
                                                      const EdgeSet& valid,
                                                      const std::vector<EdgeIndex>& order) {
  auto spanner = std::make_unique<CertifiedSpanner>(scope, draft, valid, order);
  spanner->prune(order);
  return spanner;
}

detail::Network network_by_count(const Scope& scope) {
  detail::Network network = detail::Network::by_weights(scope.graph, scope.request);
  network.request.minimise = SpannerRequest::Objective::edges;
  return network;
}

/// No move is spent on an edge that some faults leave without a detour in the whole graph.
void settle_forced_edges(Scope& scope, const EdgeSet& kept) {
  EdgeSet droppable = kept;
  for (EdgeIndex edge = 0; edge < kept.size(); ++edge)
    droppable[edge] = kept[edge] && scope.free[edge];
  const EdgeSet forced = settled_edges(network_by_count(scope), droppable);
  for (EdgeIndex edge = 0; edge < kept.size(); ++edge) {
    if (forced[edge] && droppable[edge]) scope.free[edge] = scope.demanded[edge] = false;
  }
}

EdgeSet search_by_lengths(const Scope& scope, const EdgeSet& kept, double effort,
                          std::uint64_t seed) {
  detail::Network whole = network_by_count(scope);
  EdgeSet in_play = kept;
  EdgeSet barred = scope.demanded;
  for (EdgeIndex edge = 0; edge < kept.size(); ++edge) {
    whole.existing[edge] = kept[edge] && !scope.free[edge];
    in_play[edge] = kept[edge] || scope.demanded[edge];
    barred[edge] = !kept[edge] && !scope.free[edge];
  }
  detail::Brief brief(whole.restricted(in_play), {});
  brief.hop_limit = scope.rule.hops;
  brief.barred = detail::narrowed(barred, in_play);
  EdgeSet found = detail::widened(
      improve_spanner(brief, detail::narrowed(kept, in_play), effort, seed).best, in_play);
  // It buys a barred edge only where the certifier gives up on it.
  for (EdgeIndex edge = 0; edge < kept.size(); ++edge) {
    if (found[edge] && barred[edge]) return kept;
  }
  return found;
}

EdgeSet search_any_stretch(const Scope& scope, const EdgeSet& kept, double effort,
                           detail::FastRandom& random) {
  const auto order = detail::restricted_to(scope.demanded, detail::hubs_first_order(scope.graph));
  auto best = repaired_and_pruned(scope, kept, kept, order);
  if (effort == 0) return best->subgraph().edges();
  const double budget = detail::exchange_budget(scope, best->subgraph().edges(), effort);

  // Single exchanges rarely move a hub, so starts that are built afresh compete with the input.
  const auto consider = [&](const EdgeSet& draft) {
    auto start = repaired_and_pruned(scope, draft, kept, order);
    const EdgeSet& edges = start->subgraph().edges();
    if (size_of(edges) < size_of(best->subgraph().edges()) && no_worse(scope, edges, kept)) {
      best = std::move(start);
    }
  };
  if (budget >= starts_a_budget * static_cast<double>(best->certifier().steps())) {
    EdgeSet fixed = kept;
    for (const EdgeIndex edge : order) fixed[edge] = kept[edge] && !scope.free[edge];
    consider(fixed);
    if (scope.rule.unit_lengths) {
      const detail::ProgressSpan span(0, two_hop_share);
      consider(detail::search_two_hop(scope, kept, two_hop_share * effort, random));
    }
  }
  if (scope.rule.unit_lengths)
    return detail::BatchSearch(scope, std::move(best))
        .exchange(exchange_share * budget, random.bits());
  return search_by_lengths(scope, best->subgraph().edges(), effort, random.bits());
}

}  // namespace

EdgeSet satisfied_edges(const Graph& graph, const EdgeSet& kept, const SpannerRequest& request,
                        std::uint32_t hop_limit) {
  request.validate();
  require_one_flag_an_edge(graph, kept);
  const detail::Subgraph subgraph(graph, kept);
  detail::Certifier certifier(subgraph, request, detail::PathRule::of(graph, request, hop_limit));
  EdgeSet satisfied = kept;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    if (!kept[edge]) satisfied[edge] = certifier.certify(edge, detail::Certifier::thorough);
  }
  return satisfied;
}

EdgeSet prune(const Improvement& improvement) { return local_search(improvement, 0, 0); }

EdgeSet local_search(const Improvement& improvement, double effort, std::uint64_t seed) {
  return detail::guided_search(improvement, {}, effort, seed);
}

EdgeSet detail::guided_search(const Improvement& improvement, const SearchAid& aid, double effort,
                              std::uint64_t seed) {
  if (!std::isfinite(effort) || effort < 0) throw InputError("effort must be at least 0");
  Scope scope = checked_scope(improvement);
  const EdgeSet& kept = improvement.kept;
  if (effort > 0 && scope.rule.hops > 2) settle_forced_edges(scope, kept);
  if (allows_no_change(scope)) return kept;
  detail::FastRandom random(RandomStream(seed, "local-search"));
  const auto search = [&](double steps) {
    if (!has_two_hop_paths_only(scope)) return search_any_stretch(scope, kept, steps, random);
    return aid.guide.empty() ? search_two_hop(scope, kept, steps, random)
                             : search_two_hop_guided(scope, kept, aid, steps, random);
  };
  EdgeSet result = search(effort);
  // Only rounding in a sum of weights can fail this, and never after mere pruning.
  return no_worse(scope, result, kept) ? result : search(0);
}

}  // namespace lockstep
