#pragma once

#include <span>
#include <vector>

#include "lockstep/sim/io/input/graph_input.hpp"
#include "lockstep/sim/io/input/weight_attribute.hpp"

namespace lockstep::detail {

/// Holds edges until the end of a file, which may only then say that they are directed, or show
/// which of several repeats is the one whose attributes stay.
class EdgeStore {
 public:
  explicit EdgeStore(GraphInput& input) : input_(input) {}

  /// `skipped` is an attribute not to keep.
  void hold(const WeightedEdge& edge, bool is_arc, std::span<const Attribute> attributes,
            const Attribute* skipped = nullptr);
  /// For an edge whose weight is among its attributes.
  void hold(Edge ends, bool is_arc, const std::vector<Attribute>& attributes,
            WeightAttribute& weights);

  std::span<WeightedEdge> edges() { return edges_; }

  /// Passes the edges on: as arcs those held as arcs, or all of them.
  void pass_on(bool all_are_arcs);

 private:
  GraphInput& input_;
  std::vector<WeightedEdge> edges_;
  std::vector<bool> is_arc_;
};

}  // namespace lockstep::detail
