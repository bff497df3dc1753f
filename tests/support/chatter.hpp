#pragma once

#include <algorithm>

#include "lockstep/sim/engine/protocol.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::testing {

/// Sends, broadcasts and sleeps at random for six rounds, and hashes all that it hears.
inline Protocol<std::uint64_t> chatter(Node& node) {
  RandomStream random = node.random("chatter");
  std::uint64_t heard = random.bits();
  while (node.round() < 6) {
    const Bytes content(random.below(20), static_cast<std::byte>(heard));
    if (random.chance(0.3)) {
      node.broadcast(content);
    } else {
      for (const Port port : node.ports()) {
        if (random.chance(0.3)) node.send(port, content);
      }
    }
    co_await next_message(node, std::min<Round>(6, node.round() + 1 + random.below(3)));
    for (const Message message : node.inbox()) {
      heard = detail::hash64(message.bytes(), heard + raw(message.port()) + node.round());
    }
  }
  co_return heard;
}

}  // namespace lockstep::testing
