// How well a network stands up to failures, found by trying every set of them.
#pragma once

#include "lockstep/algorithms/sequential/request/brief.hpp"

namespace lockstep::detail {

/// What some failures do to the pairs that count.
struct Damage {
  std::vector<Risk> faults{};
  /// Whether the network has no path left for a pair that the yardstick joins.
  bool disconnects = false;
  /// The worst among the others. Infinite if a distance of 0 has grown.
  double stretch = 1;
  /// One that is cut, or else the most stretched. None if no distance has grown.
  std::optional<Edge> pair{};
  /// Counted only for those that a NetworkAudit lists.
  std::uint64_t pairs_cut = 0;
};

struct NetworkAudit {
  struct Level {
    std::uint64_t sets = 0;
    std::uint64_t disconnecting = 0;
    /// Of the sets that disconnect nothing.
    std::optional<Damage> worst{};
  };

  /// By the number of failures.
  std::vector<Level> levels;
  /// The first of the sets that disconnect and hold no smaller such set, and their number.
  std::vector<Damage> cuts{};
  std::uint64_t cut_count = 0;
  /// Each alone, from the most harmful down.
  std::vector<Damage> vertices{};
  std::vector<Damage> links{};
  std::vector<Damage> groups{};
};

/// The yardstick is the brief's graph under the same failures, or else the intact network. Throws
/// InputError if the sets of failures are too many.
NetworkAudit audit_network(const Brief& brief, const EdgeSet& network, bool against_intact,
                           unsigned threads);

}  // namespace lockstep::detail
