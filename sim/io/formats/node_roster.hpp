#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/io/graph_input.hpp"

namespace lockstep::detail {

/// For GML and GraphML, whose edges may come before their nodes and before the word that makes the
/// graph directed: checks that each node is declared once, and holds the edges until the end.
class NodeRoster {
 public:
  explicit NodeRoster(GraphInput& input) : input_(input) {}

  void declare_node(std::string_view id);
  void hold_edge(std::string_view source, std::string_view target, double weight, bool is_arc);

  /// Passes the edges on: as arcs those held as arcs, or all of them.
  void finish(bool all_are_arcs);

 private:
  VertexId mention(std::string_view id);

  GraphInput& input_;
  std::vector<bool> declared_;
  std::vector<std::uint64_t> first_line_;
  std::vector<WeightedEdge> edges_;
  std::vector<bool> is_arc_;
};

}  // namespace lockstep::detail
