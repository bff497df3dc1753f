#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// A Graph's edges by vertex, each list in the order of the neighbours.
class Adjacency {
 public:
  /// Which arcs a vertex lists. An undirected edge is listed at both ends whatever this says.
  enum class Side : std::uint8_t { out, in, both };

  struct Entry {
    VertexId neighbour;
    EdgeIndex edge;
  };

  /// With Side::both, an outgoing arc comes before the opposite one.
  Adjacency(const Graph& graph, Side side);

  std::span<const Entry> operator[](VertexId vertex) const {
    return std::span(entries_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Entry> entries_;
};

}  // namespace lockstep
