// What each edge costs, and whether it exists already. Like its weight, both its ends know that.
#pragma once

#include <functional>
#include <optional>

#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep::detail {

class EdgeTerms {
 public:
  /// Collective: from `cost_key` and `keep`. Throws InputError on an edge without a cost, or one to
  /// keep that is not there.
  EdgeTerms(const LoadedGraph& loaded, const Settings& settings);
  /// Collective: the same terms for `graph`, which has the same edges under other IDs.
  EdgeTerms(const EdgeTerms& named, const Shard& graph,
            const std::function<Shard(const Shard&)>& under_ids);
  /// With no costs but the weights, and no edge to keep.
  explicit EdgeTerms(const Shard& graph) : graph_(&graph) {}

  /// Whether costs are other than the weights.
  bool has_costs() const { return costs_.has_value(); }
  const std::optional<Shard>& existing() const { return existing_; }

  /// Only if has_costs().
  double cost(LocalIndex vertex, IncidentEdge edge) const;
  KeptEdges existing_at(LocalIndex vertex) const;
  /// Collective: the graph, weighted by what each edge adds to the cost, or to the number of edges.
  Shard prices(bool by_cost) const;

  /// Collective: of the subgraph's edges that do not exist already.
  double cost_of(const Shard& subgraph) const;

 private:
  double price(LocalIndex source, const WeightedEdge& edge, bool by_cost) const;

  const Shard* graph_;
  std::optional<Shard> costs_;
  std::optional<Shard> existing_;
};

/// On the root: the rows of `keep`, if it is set.
std::optional<std::vector<ListedEdge>> edges_to_keep(const LoadedGraph& loaded,
                                                     const Settings& settings);
/// On the root: the column that `cost_key` names. Null where the weights are the costs.
const AttributeColumn* cost_column(const LoadedGraph& loaded, const Settings& settings);

inline constexpr std::string_view kept_edge_is_absent =
    "keep: the edge {} is not in the graph; add it there, or for points leave out neighbours";
inline constexpr std::string_view edge_has_no_cost =
    "cost_key: the edge {} has no cost, or one that is negative or no plain number";

/// What a vertex of `graph` has of `subgraph`, whose ports must be in ID order.
KeptEdges edges_at(const Shard& graph, LocalIndex vertex, const Shard& subgraph);

}  // namespace lockstep::detail
