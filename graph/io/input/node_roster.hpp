#pragma once

#include <string_view>
#include <vector>

#include "lockstep/graph/io/input/graph_input.hpp"

namespace lockstep::detail {

/// For formats whose edges may come before their nodes: checks that each node is declared once.
class NodeRoster {
 public:
  explicit NodeRoster(GraphInput& input) : input_(input) {}

  VertexId declare_node(std::string_view id);
  VertexId mention(std::string_view id);

  /// Warns of nodes that were only mentioned.
  void finish();

 private:
  GraphInput& input_;
  std::vector<bool> declared_;
  std::vector<std::uint64_t> first_line_;
};

}  // namespace lockstep::detail
