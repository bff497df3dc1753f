#include "lockstep/graph/io/input/node_roster.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {

VertexId NodeRoster::mention(std::string_view id) {
  const VertexId vertex = input_.named_vertex(id);
  if (vertex == declared_.size()) {
    declared_.push_back(false);
    first_line_.push_back(input_.line());
  }
  return vertex;
}

VertexId NodeRoster::declare_node(std::string_view id) {
  const VertexId vertex = mention(id);
  if (declared_[vertex]) input_.fail(fmt::format("a second node has the id {}", excerpt(id)));
  declared_[vertex] = true;
  return vertex;
}

void NodeRoster::finish() {
  const auto missing = std::find(declared_.begin(), declared_.end(), false);
  if (missing != declared_.end()) {
    input_.warn_at(
        first_line_[missing - declared_.begin()],
        fmt::format("edges name nodes that are not declared ({} in all, the first here); "
                    "they were added",
                    std::count(missing, declared_.end(), false)));
  }
}

}  // namespace lockstep::detail
