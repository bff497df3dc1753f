// The graph under the IDs and ports that nodes see. An algorithm works on that alone; its outputs
// are put back under the user's names here. Vertices stay on their ranks.
#pragma once

#include <optional>
#include <vector>

#include "lockstep/experiments/algorithm/findings.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/sim/shard/shard.hpp"

namespace lockstep::experiments::detail {

/// By ID, for a value of the setting `ids`. Empty where every ID is its vertex.
std::vector<VertexId> vertices_in_id_order(std::string_view ids, std::uint64_t seed,
                                           VertexId count);
/// The inverse of such an order.
std::vector<VertexId> ids_by_vertex(const std::vector<VertexId>& vertices_by_id);

class Labelling {
 public:
  /// Collective. `original` must outlive this. With names for IDs and sorted ports it is not
  /// copied.
  Labelling(const Shard& original, const Settings& settings);
  Labelling(const Labelling&) = delete;
  Labelling& operator=(const Labelling&) = delete;

  /// For a cone: both graphs lose all but these vertices of graph().
  void shrink_to(std::span<const LocalIndex> kept);
  const Shard& original() const { return *original_; }

  const Shard& graph() const { return relabelled_ ? *relabelled_ : *original_; }
  VertexId id_of(VertexId vertex) const { return ids_.empty() ? vertex : ids_[vertex]; }
  VertexId vertex_of(VertexId id) const { return ids_.empty() ? id : vertices_[id]; }
  /// By ID; empty where every ID is its vertex.
  const std::vector<VertexId>& vertices_by_id() const { return vertices_; }

  /// By graph()'s LocalIndex: distinct numbers below n^exponent, and 2^64, in the order of the IDs.
  std::vector<std::uint64_t> draw_identifiers(double exponent) const;

  /// From the original's order of local vertices to graph()'s.
  template <class T>
  std::vector<T> relabelled(std::vector<T> by_vertex) const {
    if (ids_.empty()) return by_vertex;
    std::vector<T> moved(by_vertex.size());
    for (const LocalIndex vertex : original_->vertices()) {
      moved[raw(place_of(vertex))] = std::move(by_vertex[raw(vertex)]);
    }
    return moved;
  }

  /// These take what belongs to graph() back to the original. The last is collective.
  void restore_vertex_column(VertexColumn& column) const;
  void restore_edge_column(VertexColumn& column) const;
  Shard restored(Shard subgraph) const;
  /// Collective: the other way, from the original graph to graph().
  Shard under_ids(const Shard& subgraph) const;

 private:
  LocalIndex place_of(LocalIndex vertex) const {
    return graph().index_of(id_of(original_->id(vertex)));
  }
  void renumber();
  void arrange_ports(std::string_view order);
  /// Entry k of the column becomes what was entry sources[k].
  void restore(VertexColumn& column, const std::vector<std::uint32_t>& sources) const;

  const Shard* original_;
  std::optional<Shard> shrunk_original_;
  std::uint64_t seed_;
  std::vector<VertexId> ids_;
  std::vector<VertexId> vertices_;
  std::optional<Shard> relabelled_;
};

}  // namespace lockstep::experiments::detail
