// A maximal independent set (Luby 1986). In two rounds, each undecided node draws a number and
// joins if it beats its undecided neighbours; their neighbours drop out. That takes O(log n) rounds
// w.h.p.
#pragma once

#include <cstdint>

#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep {

/// Whether this node is in the set.
inline Protocol<bool> luby_mis(Node& node) {
  for (std::uint64_t attempt = 0;; ++attempt) {
    const std::uint64_t draw = node.random("luby", attempt).bits();
    node.broadcast(draw);
    co_await next_round(node);

    bool lowest = true;
    for (const Message message : node.inbox()) lowest &= draw < message.as<std::uint64_t>();
    if (lowest) {
      node.broadcast(true);
      co_return true;
    }
    co_await next_round(node);
    if (!node.inbox().empty()) co_return false;
  }
}

}  // namespace lockstep
