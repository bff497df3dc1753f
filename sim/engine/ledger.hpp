// A rank's own counts. They are merged once, at the end, so counting adds no traffic to a round.
#pragma once

#include <array>
#include <bit>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/engine/statistics.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::detail {

struct RoundTally {
  Traffic traffic;
  std::uint64_t senders = 0;
  std::uint64_t digest = 0;
};

/// Labels that hold from some round on. Where nodes give different ones at once, the first in the
/// alphabet counts, since the order of nodes depends on the partition.
class Timeline {
 public:
  void mark(Round from, std::string_view label);
  std::string_view at(Round round, std::string_view otherwise) const;
  /// Collective: the marks of all ranks, for the rounds after this one.
  Timeline merged(const Communicator& ranks, Round after = 0) const;
  void take_marks_of(Timeline& other);
  const std::map<Round, std::string>& marks() const { return marks_; }

 private:
  std::map<Round, std::string> marks_;
};

class Ledger {
 public:
  static constexpr std::string_view default_phase = "main";

  /// The round that messages and marks belong to from now on.
  void open(Round round) { open_round_ = round; }
  void mark_phase(std::string_view name) { phases_.mark(open_round_, name); }
  void mark_layout(std::string_view layout, std::uint32_t framing_depth);
  void count_long_message(std::size_t size, std::uint32_t edges) {
    by_size_class_[std::bit_width(size - 1)] += edges;
  }
  /// Every rank calls this for each round in which any rank sent.
  void close(const RoundTally& tally);

  /// Takes over what a lane's own ledger has been told during a pass.
  void absorb(Ledger& of_lane);

  /// Collective, for a checkpoint: the entries of all ranks for the rounds after this one.
  Bytes excerpt(const Communicator& ranks, Round after) const;
  /// Every rank appends the same excerpts, in order, to an empty ledger.
  void append(const Communicator& ranks, ByteView excerpt);

  const Timeline& phases() const { return phases_; }
  const Timeline& layouts() const { return layouts_; }

  /// Collective.
  Statistics merged(const Communicator& ranks, Round rounds) const;

 private:
  Round open_round_ = 1;
  Timeline phases_;
  Timeline layouts_;
  std::vector<Round> active_rounds_;
  /// Four for each active round: messages, bytes, senders, digest.
  std::vector<std::uint64_t> sums_;
  std::vector<std::uint64_t> largest_;
  /// By the exponent of the power of two that bounds the size.
  std::array<std::uint64_t, 64> by_size_class_{};
};

}  // namespace lockstep::detail
