// Breadth-first search by flooding. A node's distance is the round in which the wave first reaches
// it.
#pragma once

#include <optional>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep {

struct Bfs {
  VertexId source = 0;
  std::optional<VertexId> distance{};

  void step(Node& node) {
    bool reached = node.id() == source;
    for (const Message message : node.inbox()) reached |= node.has(message.port(), Arc::in);
    if (reached) {
      distance = static_cast<VertexId>(node.round());
      node.broadcast(*distance);
      return node.halt();
    }
    // Silence proves nothing until the longest possible path has had its time.
    const Round longest_path = node.vertex_count() - 1;
    node.round() < longest_path ? node.sleep_until(longest_path) : node.halt();
  }
};

}  // namespace lockstep
