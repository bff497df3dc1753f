// Which edges from one vertex need no search, by the induction that fans.hpp gives. The paths come
// from the finder that builds spanners, so none is believed until it has been followed here.
#pragma once

#include <vector>

#include "lockstep/algorithms/sequential/paths/fans.hpp"

namespace lockstep::detail {

class Sectors {
 public:
  /// `spanner` must have all the edges of its graph.
  Sectors(const Subgraph& spanner, const PairLengths& lengths, std::size_t paths_a_fan);

  /// Whether the edge is satisfied at this stretch, given that all shorter ones are. It is quick
  /// where the edges of one source come in a row.
  bool include(const WeightedEdge& edge, double stretch);

 private:
  struct Way {
    VertexId end = 0;
    double length = 0;
  };
  using Fan = std::vector<Way>;

  /// Throws std::logic_error unless the paths are the spanner's, and meet only at `edge`'s ends.
  Fan follow(std::span<const FanFinder::Path> paths, const WeightedEdge& edge) const;
  bool leads_there(const Fan& fan, const WeightedEdge& edge, double stretch) const;

  const Subgraph& spanner_;
  const PairLengths& lengths_;
  std::size_t paths_a_fan_;
  FanFinder finder_;
  VertexId source_ = 0;
  /// Of that source, with the last one used at the back.
  std::vector<Fan> fans_;
};

}  // namespace lockstep::detail
