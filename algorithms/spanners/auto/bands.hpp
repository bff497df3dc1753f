// A leader's search as several jobs, so that other ranks and cores can take part. A large component
// is cut into bands of breadth-first layers. Each is searched away from its rims, where no short
// cycle leaves it, and the seams between the bands come afterwards.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/algorithms/sequential/improve.hpp"
#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep::detail {

class Bands {
 public:
  /// `graph` must be connected.
  Bands(const Graph& graph, std::uint32_t hop_limit);

  /// False where the graph is too small, or has too few layers, to be worth cutting.
  bool are_several() const { return !cuts_.empty(); }

  /// As local_search on the whole graph, with every edge changeable.
  Protocol<EdgeSet> search(Node& node, Improvement spanner, double effort,
                           std::uint64_t seed) const;

 private:
  /// The layers from `first` to before `end`.
  struct Range {
    std::int64_t first = 0;
    std::int64_t end = 0;
  };

  std::vector<EdgeIndex> edges_in(const Graph& graph, Range range) const;
  Bytes job_input(const Improvement& spanner, Range range, double effort, std::uint64_t seed) const;

  std::vector<std::int64_t> layers_;
  /// The first layer of every band but the first.
  std::vector<std::int64_t> cuts_;
};

}  // namespace lockstep::detail
