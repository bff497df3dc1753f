// What each vertex and edge had to do: the rounds awake, and the bytes carried. It is read from the
// slots once all of a round's nodes have stepped, so a step pays nothing and shares no counter.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "lockstep/sim/engine/post_office.hpp"
#include "lockstep/sim/engine/statistics.hpp"
#include "lockstep/support/huge_pages.hpp"

namespace lockstep::detail {

/// Sums that seldom outgrow 32 bits, and so are kept in that little memory.
class SmallSums {
 public:
  /// Makes so many sums, unless there are some.
  void make(std::size_t count) {
    if (empty()) low_ = large_vector<std::uint32_t>(count, 0);
  }

  bool empty() const { return low_.empty(); }
  void prefetch(std::size_t index) const { __builtin_prefetch(&low_[index], 1); }
  /// Several threads may add at once, each to sums of its own.
  void add(std::size_t index, std::uint64_t amount) {
    const std::uint64_t total = low_[index] + amount;
    low_[index] = static_cast<std::uint32_t>(total);
    if (total != low_[index]) [[unlikely]] {
      const std::scoped_lock lock(high_mutex_);
      high_[index] += total - low_[index];
    }
  }
  void set(std::size_t index, std::uint64_t sum) {
    low_[index] = 0;
    high_.erase(index);
    add(index, sum);
  }
  std::uint64_t operator[](std::size_t index) const {
    if (high_.empty()) [[likely]] {
      return low_[index];
    }
    const auto high = high_.find(index);
    return low_[index] + (high == high_.end() ? 0 : high->second);
  }

 private:
  std::vector<std::uint32_t> low_;
  std::map<std::size_t, std::uint64_t> high_;
  std::mutex high_mutex_;
};

class Workload {
 public:
  Workload(const Shard& shard, const PostOffice& post, const Crew& crew);

  /// `stepped` have taken their steps after `round` rounds, and have sent what `use` says. Unless
  /// these were a program's first steps, they were awake in that round.
  void count(Round round, bool is_first_step, std::span<const std::uint32_t> stepped, SlotUse use);

  /// Collective.
  Awake awake() const;
  Load load() const;

  /// A vertex's counts so far, for a checkpoint. All are restored together, after the same steps
  /// as they were saved, so who has sent in those is known already.
  void save(LocalIndex vertex, ByteWriter& writer) const;
  void restore(LocalIndex vertex, ByteReader reader);

 private:
  /// A step in which all vertices take part, and either all ports are used or none.
  enum class Pattern : std::uint8_t { none, silent, uniform };

  void count_each(Crew::Vertices stepped, bool is_first_step, SlotUse use,
                  std::vector<std::uint32_t>& used_words);
  /// Whether the vertex has sent anything.
  bool count_bytes(std::uint32_t vertex, SlotUse use);
  /// A vertex's two sums lie side by side: its rounds awake, and what it broadcast over each edge.
  static std::size_t awake_place(std::size_t vertex) { return 2 * vertex; }
  static std::size_t broadcast_place(std::size_t vertex) { return 2 * vertex + 1; }
  std::uint64_t broadcast_bytes(std::uint32_t vertex) const {
    return of_vertices_[broadcast_place(vertex)];
  }
  std::uint64_t port_bytes(std::uint32_t port) const {
    return of_ports_.empty() ? 0 : of_ports_[port];
  }

  const Shard& shard_;
  const PostOffice& post_;
  const Crew& crew_;
  SmallSums of_vertices_;
  /// The bytes sent through each port alone. Empty until there are any.
  SmallSums of_ports_;
  /// Bitmaps of who sent in the last step, whose next round is counted already, and in this one.
  std::vector<std::uint64_t> sent_before_;
  std::vector<std::uint64_t> sent_now_;
  /// By lane, the words of each that are not 0.
  std::vector<std::vector<std::uint32_t>> used_before_;
  std::vector<std::vector<std::uint32_t>> used_now_;
  /// What uniform rounds have sent through every port.
  std::uint64_t uniform_bytes_ = 0;

  Pattern last_pattern_ = Pattern::none;
  Round last_round_ = 0;
  /// The steps that had the pattern of the step before. Each adds one round to every vertex.
  Round repeats_ = 0;
};

}  // namespace lockstep::detail
