#include "lockstep/sim/io/input/edge_store.hpp"

#include <algorithm>

namespace lockstep::detail {

void EdgeStore::hold(const WeightedEdge& edge, bool is_arc, std::span<const Attribute> attributes,
                     const Attribute* skipped) {
  const auto row = static_cast<GraphInput::Row>(edges_.size());
  for (const Attribute& attribute : attributes) {
    if (skipped == nullptr || attribute.key != skipped->key)
      input_.set_edge_attribute(row, attribute.key, attribute.value, attribute.type);
  }
  edges_.push_back(edge);
  is_arc_.push_back(is_arc);
}

void EdgeStore::hold(Edge ends, bool is_arc, const std::vector<Attribute>& attributes,
                     WeightAttribute& weights) {
  const auto [weight, attribute] = weights.weight_of(attributes);
  hold({ends.source, ends.target, weight}, is_arc, attributes, attribute);
}

void EdgeStore::pass_on(bool all_are_arcs) {
  if (all_are_arcs || std::find(is_arc_.begin(), is_arc_.end(), true) != is_arc_.end()) {
    input_.declare_directed();
  }
  for (std::size_t index = 0; index < edges_.size(); ++index) {
    const WeightedEdge& edge = edges_[index];
    const bool is_arc = all_are_arcs || is_arc_[index];
    if (is_arc) {
      input_.add_arc(edge.source, edge.target, edge.weight);
    } else {
      input_.add_edge(edge.source, edge.target, edge.weight);
    }
    if (input_.has_edge_attributes())
      input_.place_edge_row(static_cast<GraphInput::Row>(index), edge, is_arc);
  }
}

}  // namespace lockstep::detail
