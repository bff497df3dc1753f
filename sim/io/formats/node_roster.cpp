#include "lockstep/sim/io/formats/node_roster.hpp"

#include <fmt/core.h>

#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {

VertexId NodeRoster::mention(std::string_view id) {
  const VertexId vertex = input_.named_vertex(id);
  if (vertex == declared_.size()) {
    declared_.push_back(false);
    first_line_.push_back(input_.line());
  }
  return vertex;
}

void NodeRoster::declare_node(std::string_view id) {
  const VertexId vertex = mention(id);
  if (declared_[vertex]) input_.fail(fmt::format("a second node has the id {}", excerpt(id)));
  declared_[vertex] = true;
}

void NodeRoster::hold_edge(std::string_view source, std::string_view target, double weight,
                           bool is_arc) {
  edges_.push_back({mention(source), mention(target), weight});
  is_arc_.push_back(is_arc);
}

void NodeRoster::finish(bool all_are_arcs) {
  const auto missing = std::find(declared_.begin(), declared_.end(), false);
  if (missing != declared_.end()) {
    input_.warn_at(
        first_line_[missing - declared_.begin()],
        fmt::format("edges name nodes that are not declared ({} in all, the first here); "
                    "they were added",
                    std::count(missing, declared_.end(), false)));
  }
  if (all_are_arcs || std::find(is_arc_.begin(), is_arc_.end(), true) != is_arc_.end()) {
    input_.declare_directed();
  }
  for (std::size_t index = 0; index < edges_.size(); ++index) {
    const auto [source, target, weight] = edges_[index];
    if (all_are_arcs || is_arc_[index]) {
      input_.add_arc(source, target, weight);
    } else {
      input_.add_edge(source, target, weight);
    }
  }
}

}  // namespace lockstep::detail
