// The exact check of a spanner. It is an observer's work, and shares no logic with what builds one.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/pair_lengths.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/shard/shard.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep {

/// Failures after which the spanner stretches an edge too far. The edge is the first that has any,
/// unless all pairs of vertices are edges.
struct Witness {
  Edge edge;
  std::vector<VertexId> failed_vertices{};
  std::vector<Edge> failed_edges{};
  /// Between the edge's ends, after the failures. Infinite if there is no path, or if no double
  /// is that large.
  double graph_distance = 0;
  double spanner_distance = 0;
  /// The risk groups that have failed, and the spanner's edges in them.
  std::vector<std::string> failed_groups{};
  std::vector<Edge> edges_of_groups{};
  /// Set if the edge stands for a listed pair: the most that its distance may be.
  std::optional<double> limit{};
};

/// More links at a vertex than its limit, or without a vertex an objective over the budget.
struct Excess {
  std::optional<VertexId> vertex;
  double amount = 0;
  double limit = 0;
};

struct Verdict {
  std::optional<Witness> witness;
  /// Edges whose budget ran out. Not counted once there is a witness.
  std::uint64_t unchecked_edges = 0;
  /// Of a valid spanner: the most that it stretches a distance when nothing fails.
  double stretch_reached = 1;

  /// Looked for only if all distances hold.
  std::optional<Excess> excess{};

  bool valid() const { return !witness && unchecked_edges == 0 && !excess; }
};

struct VerifyOptions {
  /// Path searches for one edge.
  std::uint64_t budget = 1'000'000;
  /// 0 takes the cores that the rank has to itself.
  unsigned threads = 0;
  detail::Progress* progress = nullptr;
  /// Of a spanner with more edges, a rank fetches only those near its own, this many at a time or
  /// twice its share.
  std::uint64_t most_edges_held = 250'000;
  /// Without this, a search is slow at hubs. The verdict is the same, but the witness may not be.
  bool avoids_hubs = true;
};

/// Collective, with the same verdict on every rank. `spanner` must be a subgraph of `graph` with
/// the same weights and partition. Each rank checks the edges of its own vertices.
Verdict verify_spanner(const Shard& graph, const Shard& spanner, const SpannerRequest& request,
                       const VerifyOptions& options = {});

/// The graph may have parallel edges, each of which fails by itself.
Verdict verify_spanner(const Graph& graph, const EdgeSet& kept, const SpannerRequest& request,
                       const VerifyOptions& options = {});

namespace detail {

/// Throws InputError if edges fail, and the graph's file had repeated edges that were merged
/// unasked.
void refuse_lost_links(const Graph& graph, const SpannerRequest& request);

/// Collective, on the root's graph, which may have parallel edges. With `unlisted`, each pair of
/// vertices is an edge as well.
Verdict verify_links(const Communicator& ranks, const Graph& graph, const EdgeSet& kept,
                     const std::optional<PairLengths>& unlisted, const SpannerRequest& request,
                     const VerifyOptions& options);
/// Collective: the verdict that `check` comes to on the root, with the threads that it is given.
Verdict verdict_of_root(const Communicator& ranks, const VerifyOptions& options,
                        const std::function<Verdict(const VerifyOptions&)>& check);
/// The root's part of verify_links, on `options.threads` threads.
Verdict check_links_here(const Graph& graph, const EdgeSet& kept,
                         const std::optional<PairLengths>& unlisted, const SpannerRequest& request,
                         const VerifyOptions& options);

/// This rank's part of a verdict, without the distances.
Verdict check_two_hops(const Shard& graph, const Shard& spanner, const SpannerRequest& request);
Verdict check_by_search(const Shard& graph, const Shard& spanner, const SpannerRequest& request,
                        const VerifyOptions& options);

}  // namespace detail
}  // namespace lockstep
