// Breadth-first search. A node's distance is the round in which the wave first reaches it.
#pragma once

#include <optional>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep {

struct Bfs {
  VertexId source = 0;
  std::optional<VertexId> distance{};

  void step(Node& node) {
    auto heard = node.inbox().begin();
    if (heard == Inbox::end() && node.id() != source) {
      // Silence proves nothing until the longest possible path has had its time.
      const Round longest_path = node.vertex_count() - 1;
      return node.round() < longest_path ? node.sleep_until(longest_path) : node.halt();
    }
    distance = static_cast<VertexId>(node.round());
    for (const Port port : node.ports()) {
      if (heard != Inbox::end() && (*heard).port() == port) {
        ++heard;
      } else if (node.has(port, Arc::out)) {
        node.send(port, *distance);
      }
    }
    node.halt();
  }
};

}  // namespace lockstep
