#pragma once

#include <span>
#include <vector>

#include "lockstep/graph/io/input/graph_input.hpp"
#include "lockstep/graph/io/input/weight_attribute.hpp"

namespace lockstep::detail {

/// Holds edges with attributes until the end of a file, which only then shows whether they are
/// directed, and whether some lack a weight that others have.
class EdgeStore {
 public:
  explicit EdgeStore(GraphInput& input) : input_(input), weights_(input) {}

  WeightAttribute& weights() { return weights_; }

  /// `skipped` is an attribute not to keep.
  void hold(const WeightedEdge& edge, bool is_arc, std::span<const Attribute> attributes,
            const Attribute* skipped = nullptr);
  /// For an edge whose weight is among its attributes. `fallback` serves if no edge has one.
  void hold_and_weigh(Edge ends, bool is_arc, const std::vector<Attribute>& attributes,
                      double fallback = 1);

  std::span<WeightedEdge> edges() { return edges_; }

  void forget_arcs() {
    for (Detail& detail : details_) detail.is_arc = false;
  }

  /// Passes the edges on: as arcs those held as arcs, or all of them.
  void pass_on(bool all_are_arcs);
  /// For a file that states no direction. Its edges are arcs as written if the user says so, but
  /// for those that an attribute such as "oneway" calls two-way or reversed.
  void pass_on_as_rows();

 private:
  struct Detail {
    std::uint32_t line = 0;
    bool is_arc = false;
    bool lacks_weight = false;
    Way way = Way::unstated;
  };

  void settle_weights();
  void pass(std::size_t index, const WeightedEdge& edge, bool is_arc);

  GraphInput& input_;
  WeightAttribute weights_;
  std::vector<WeightedEdge> edges_;
  std::vector<Detail> details_;
  std::string way_key_;  // The attribute that first called an edge one-way.
};

}  // namespace lockstep::detail
