// What an execution cost in the model. None of it depends on ranks, threads or partition.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep {

struct Traffic {
  std::uint64_t messages = 0;
  std::uint64_t bytes = 0;
  std::uint64_t max_message_bytes = 0;

  void operator+=(const Traffic& more) {
    messages += more.messages;
    bytes += more.bytes;
    max_message_bytes = std::max(max_message_bytes, more.max_message_bytes);
  }
  friend bool operator==(const Traffic&, const Traffic&) = default;
};

/// A round in which a message moved.
struct RoundStatistics {
  Round round = 0;
  std::string phase;
  Traffic traffic;
  std::uint64_t senders = 0;
  /// Covers every message's sender, port and content, in any order.
  std::uint64_t digest = 0;
  friend bool operator==(const RoundStatistics&, const RoundStatistics&) = default;
};

/// All the rounds that bear one name, together.
struct PhaseStatistics {
  std::string name;
  Round rounds = 0;
  Round active_rounds = 0;
  Traffic traffic;
  friend bool operator==(const PhaseStatistics&, const PhaseStatistics&) = default;
};

/// The messages longer than those of the class before, up to `up_to_bytes`.
struct SizeClass {
  std::uint64_t up_to_bytes = 0;
  std::uint64_t messages = 0;
  friend bool operator==(const SizeClass&, const SizeClass&) = default;
};

/// Over the vertices: in how many rounds one sent, received, or took a step without a message.
struct Awake {
  double mean = 0;
  Round max = 0;
  friend bool operator==(const Awake&, const Awake&) = default;
};

/// The most bytes of the whole run, in both directions together: over one edge, and over all the
/// edges of one vertex.
struct Load {
  std::uint64_t edge_max_bytes = 0;
  std::uint64_t vertex_max_bytes = 0;
  friend bool operator==(const Load&, const Load&) = default;
};

struct Statistics {
  /// Until the last node halted and the last message arrived, waiting included.
  Round rounds = 0;
  Traffic traffic;
  std::uint64_t digest = 0;
  std::vector<RoundStatistics> active_rounds;
  /// In the order in which they first began.
  std::vector<PhaseStatistics> phases;
  std::vector<SizeClass> message_sizes;
  Awake awake;
  Load load;

  /// The rounds needed if an edge carries `bandwidth` bytes a round, and each round is drawn out
  /// until its largest message is through.
  Round rounds_at_bandwidth(std::uint64_t bandwidth) const {
    Round total = rounds;
    for (const RoundStatistics& round : active_rounds) {
      total += (std::max<std::uint64_t>(round.traffic.max_message_bytes, 1) - 1) / bandwidth;
    }
    return total;
  }

  friend bool operator==(const Statistics&, const Statistics&) = default;
};

}  // namespace lockstep
