// What each vertex and edge had to do: the rounds awake, and the bytes carried. It is read from the
// slots once all of a round's nodes have stepped, so a step pays nothing and shares no counter.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "lockstep/sim/engine/post_office.hpp"
#include "lockstep/sim/engine/statistics.hpp"

namespace lockstep::detail {

class Workload {
 public:
  Workload(const Shard& shard, const PostOffice& post);

  /// `stepped` have taken their steps after `round` rounds, and have sent what `use` says. Unless
  /// these were a program's first steps, they were awake in that round.
  void count(Round round, bool is_first_step, std::span<const std::uint32_t> stepped, SlotUse use);

  /// Collective.
  Awake awake() const;
  Load load() const;

 private:
  struct OfVertex {
    Round awake = 0;
    /// The last round that `awake` takes in, less `repeats_`.
    Round counted_through = 0;
    /// Over each of its edges.
    std::uint64_t broadcast_bytes = 0;
  };

  /// A step in which all vertices take part, and either all ports are used or none.
  enum class Pattern : std::uint8_t { none, silent, uniform };

  /// Whether the vertex has sent anything.
  bool count_bytes(std::uint32_t vertex, SlotUse use);
  std::uint64_t port_bytes(std::uint32_t port) const;

  const Shard& shard_;
  const PostOffice& post_;
  std::vector<OfVertex> vertices_;
  /// By port: the low half of the bytes sent through it alone. Empty until there are any.
  std::vector<std::uint32_t> port_bytes_;
  /// The rest, for the few that have more.
  std::map<std::uint32_t, std::uint64_t> further_port_bytes_;
  /// What uniform rounds have sent through every port.
  std::uint64_t uniform_bytes_ = 0;

  Pattern last_pattern_ = Pattern::none;
  Round last_round_ = 0;
  /// The steps that had the pattern of the step before. Each adds one round to every vertex.
  Round repeats_ = 0;
};

}  // namespace lockstep::detail
