// What can go wrong in the network, and what came of it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep::faults {

/// The vertex sends in the rounds up to `round`, and takes no step after it. So with 0 it is dead
/// from the start. Its neighbours notice only its silence.
struct Crash {
  VertexId vertex = 0;
  Round round = 0;

  friend auto operator<=>(const Crash&, const Crash&) = default;
};

/// In crashes that are sorted by vertex.
inline std::optional<Round> crash_round(const std::vector<Crash>& crashes, VertexId vertex) {
  const auto found = std::ranges::lower_bound(crashes, vertex, {}, &Crash::vertex);
  return found != crashes.end() && found->vertex == vertex ? std::optional(found->round)
                                                           : std::nullopt;
}

/// The same on every rank.
struct Plan {
  /// At most one for a vertex.
  std::vector<Crash> crashes{};
  /// The chance of each message, on each edge, not to arrive.
  double loss = 0;

  bool any() const { return !crashes.empty() || loss > 0; }
};

struct Toll {
  /// Those whose round came before the run ended, by vertex.
  std::vector<Crash> crashed{};
  /// Both are among the messages that are counted as sent.
  std::uint64_t lost_messages = 0;
  std::uint64_t messages_to_crashed = 0;
  /// The survivors that never halted, or whose program threw.
  std::uint64_t stalled_vertices = 0;
  /// In words. Empty if there are none.
  std::string stall{};

  bool has_crashed(VertexId vertex) const { return crash_round(crashed, vertex).has_value(); }
};

/// Collective: the same vertices, without the edges of those that have crashed.
Shard between_survivors(const Shard& graph, const Toll& toll);

}  // namespace lockstep::faults
