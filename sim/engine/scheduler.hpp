// Which nodes step when. Its work is in proportion to the nodes that do.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep::detail {

/// Times here count from the start of the running program.
class Scheduler {
 public:
  /// Where one of the Crew's lanes leaves what its nodes ask for.
  class alignas(64) Desk {
   public:
    explicit Desk(Scheduler& scheduler);

    /// A node that is stepped goes on to the next round, which costs nothing, unless this is
    /// called.
    void set_wake_time(std::uint32_t node, Round wake_at) {
      if (wake_at == after_jobs) return job_waiters_.push_back(node);
      scheduler_->leaving_[node / 64] |= bit_of(node);
      ++leaving_;
      if (wake_at == halted) {
        scheduler_->halted_[node / 64] |= bit_of(node);
        ++halting_;
      } else if (std::exchange(scheduler_->wake_times_[node], wake_at) != wake_at &&
                 wake_at != on_message_only) {
        set_alarm(node, wake_at);
      }
    }

    void wake(std::uint32_t node) {
      // Looking first spares most of the stores, each of which the next would have to wait for.
      std::uint64_t& word = marks_[node / 64];
      if (word == 0) {
        marked_words_[node / 4096] |= bit_of(node / 64);
        has_marks_ = true;
      }
      word |= bit_of(node);
    }

   private:
    friend class Scheduler;

    struct Alarm {
      Round time;
      std::uint32_t begin;
      std::uint32_t end;
    };

    void set_alarm(std::uint32_t node, Round time);
    /// Calls `take(word, bits)` for the words that have marks, in order, and clears them.
    template <class Take>
    void drain_marks(Take take);

    Scheduler* scheduler_;
    std::size_t leaving_ = 0;
    std::size_t halting_ = 0;
    std::vector<std::uint32_t> job_waiters_;
    std::vector<Alarm> alarms_;
    /// A two-level bitmap, which yields the due nodes in order without a sort.
    std::vector<std::uint64_t> marks_;
    std::vector<std::uint64_t> marked_words_;
    bool has_marks_ = false;
  };

  /// Every node is due at time 0.
  Scheduler(std::uint32_t nodes, unsigned lanes);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  /// The nodes of this round, by local index.
  std::span<const std::uint32_t> due() const { return due_; }
  /// The nodes to step now: those that are due, and after a batch of jobs those that waited for it.
  std::span<const std::uint32_t> to_step() const { return resumed_ ? resuming_ : due_; }

  Desk& desk(unsigned lane) { return desks_[lane]; }
  /// After a pass over the nodes: takes in the wake-up times that the desks hold.
  void clear_desks();

  bool has_job_waiters() const { return !job_waiters_.empty(); }
  void resume_job_waiters();

  /// If so, nobody needs to find out who got a message.
  bool all_awake() const { return awake_count() == live_; }
  /// Before a round's first step: whether a node that has not halted is left out of it.
  bool has_sleepers() const { return due_.size() < live_; }
  void wake(std::uint32_t node) { desks_.front().wake(node); }

  /// When a node here next steps unless a message comes: a time, `on_message_only` or `halted`.
  Round next_wake_time() const;
  void advance_to(Round time);

  /// The lowest node that has not halted; there must be one.
  std::uint32_t first_live() const;
  /// `halted` if none has.
  Round first_halt_time() const { return first_halt_time_; }

 private:
  /// Nodes step in order and mostly sleep alike, so an alarm's nodes are few ranges.
  struct NodeRange {
    std::uint32_t begin;
    std::uint32_t end;
  };
  using Alarms = std::map<Round, std::vector<NodeRange>>;

  static std::uint64_t bit_of(std::uint32_t index) { return std::uint64_t{1} << (index % 64); }
  void collect_marked();
  std::size_t awake_count() const { return due_.size() - leaving_count_; }

  Round now_ = 0;
  Round first_halt_time_ = halted;
  std::size_t live_;
  std::vector<std::uint32_t> due_;
  /// Bitmaps: the nodes that have halted, and those due that have asked not to be in the next
  /// round.
  std::vector<std::uint64_t> halted_;
  std::vector<std::uint64_t> leaving_;
  std::size_t leaving_count_ = 0;
  std::vector<std::uint32_t> job_waiters_;
  std::vector<std::uint32_t> resuming_;
  bool resumed_ = false;
  /// An alarm counts only while it matches its node's entry here, so none is ever removed.
  std::vector<Round> wake_times_;
  Alarms alarms_;
  std::vector<Desk> desks_;
};

}  // namespace lockstep::detail
