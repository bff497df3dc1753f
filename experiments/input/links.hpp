// The simulated network has one edge between two vertices, and holds all its edges. A user's may
// have parallel links, or be more points than their pairs could be listed for. An output is then
// chosen among these.
#pragma once

#include <cstdint>
#include <vector>

#include "lockstep/graph/io/attributes.hpp"

namespace lockstep::experiments {

/// On the root; other ranks have an empty one.
struct Links {
  /// Of unlisted pairs, only those that exist or are chosen. Parallel ones are in order of length.
  Graph graph;
  /// These four are by edge.
  std::vector<AttributeColumn::Row> attribute_rows{};
  std::vector<double> costs{};
  EdgeSet existing{};
  EdgeSet chosen{};
  /// Whether every pair of Attributes::points is a link, whether or not `graph` has it.
  bool has_unlisted_pairs = false;
  /// Of all the links, the unlisted ones included.
  std::uint64_t count = 0;

  /// Puts in links that have no attributes and cost their length.
  void add(const std::vector<WeightedEdge>& more);

  Graph chosen_graph() const { return graph.subgraph(chosen); }
  /// `all`, with edges' rows for the chosen links alone. If any exist, `is_new` tells which do not.
  Attributes chosen_attributes(const Attributes& all) const;
};

}  // namespace lockstep::experiments
