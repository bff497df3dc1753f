// The densest traffic there is: 8 bytes through every port in every round. What a node sends
// depends on all it has heard, so one message out of place changes the result.
#pragma once

#include <cstdint>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep {

/// With `SameToAll` a node broadcasts; otherwise each port gets a different value.
template <bool SameToAll = false>
struct Exchange {
  Round rounds = 0;
  std::uint64_t checksum = 0;

  void step(Node& node) {
    std::uint64_t sum = checksum * 0x5851f42d4c957f2d + node.id();
    for (const Message message : node.inbox()) sum += message.as<std::uint64_t>();
    checksum = sum;
    if (node.round() == rounds) return node.halt();
    if constexpr (SameToAll) {
      node.broadcast(sum);
    } else {
      for (const Port port : node.ports()) node.send(port, sum + raw(port));
    }
  }
};

}  // namespace lockstep
