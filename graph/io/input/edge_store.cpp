#include "lockstep/graph/io/input/edge_store.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {

void EdgeStore::hold(const WeightedEdge& edge, bool is_arc, std::span<const Attribute> attributes,
                     const Attribute* skipped) {
  const auto row = static_cast<GraphInput::Row>(edges_.size());
  Detail detail{static_cast<std::uint32_t>(input_.line()), is_arc};
  for (const Attribute& attribute : attributes) {
    if (detail.way == Way::unstated &&
        (weights_.role(attribute.key) == Role::way || attribute.key == reverse_cost_name)) {
      detail.way = way_of(attribute.key, attribute.value);
      if (detail.way > Way::both && way_key_.empty()) way_key_ = attribute.key;
    }
    // An empty cell of a table is no value.
    const bool is_absent = attribute.value.empty() && !attribute.type;
    if (!is_absent && (skipped == nullptr || attribute.key != skipped->key))
      input_.set_edge_attribute(row, attribute.key, attribute.value, attribute.type);
  }
  edges_.push_back(edge);
  details_.push_back(detail);
}

void EdgeStore::hold_and_weigh(Edge ends, bool is_arc, const std::vector<Attribute>& attributes,
                               double fallback) {
  const auto [weight, attribute] = weights_.weight_of(attributes);
  hold({ends.source, ends.target, weight.value_or(fallback)}, is_arc, attributes, attribute);
  // A loop is dropped whatever its length.
  details_.back().lacks_weight = !weight && ends.source != ends.target;
}

void EdgeStore::settle_weights() {
  weights_.finish();
  for (Detail& detail : details_) {
    detail.lacks_weight = detail.lacks_weight && weights_.is_needed();
    if (!detail.lacks_weight) continue;
    input_.drop_or_refuse(detail.line,
                          fmt::format("this edge has no {}", excerpt(weights_.chosen())),
                          "give it one, pass --unweighted to count hops");
  }
}

void EdgeStore::pass(std::size_t index, const WeightedEdge& edge, bool is_arc) {
  if (details_[index].lacks_weight) return;
  input_.set_line(details_[index].line);
  if (is_arc) {
    input_.add_arc(edge.source, edge.target, edge.weight);
  } else {
    input_.add_edge(edge.source, edge.target, edge.weight);
  }
  if (input_.has_edge_attributes())
    input_.place_edge_row(static_cast<GraphInput::Row>(index), edge, is_arc);
}

void EdgeStore::pass_on(bool all_are_arcs) {
  settle_weights();
  if (all_are_arcs || std::ranges::any_of(details_, &Detail::is_arc)) input_.declare_directed();
  for (std::size_t index = 0; index < edges_.size(); ++index)
    pass(index, edges_[index], all_are_arcs || details_[index].is_arc);
}

void EdgeStore::pass_on_as_rows() {
  settle_weights();
  input_.leave_direction_open();
  std::vector<Edge> two_way;
  for (std::size_t index = 0; index < edges_.size(); ++index) {
    WeightedEdge edge = edges_[index];
    const Detail& detail = details_[index];
    if (detail.way > Way::both) {
      input_.require_direction(detail.line,
                               fmt::format("{} says that this edge is one-way", excerpt(way_key_)));
    }
    if (input_.directed()) {
      if (detail.way == Way::unclear)
        input_.fail_at(detail.line, fmt::format("write true or false for {}", excerpt(way_key_)));
      if (detail.way == Way::backward) std::swap(edge.source, edge.target);
      if (detail.way == Way::both) two_way.push_back({edge.source, edge.target});
    }
    pass(index, edge, true);
  }
  // Some tools give a two-way street a row for each direction, and others one for both.
  std::ranges::sort(two_way);
  for (std::size_t index = 0; index < edges_.size() && !two_way.empty(); ++index) {
    const auto [source, target, weight] = edges_[index];
    if (details_[index].way == Way::both &&
        !std::ranges::binary_search(two_way, Edge{target, source}))
      pass(index, {target, source, weight}, true);
  }
}

}  // namespace lockstep::detail
