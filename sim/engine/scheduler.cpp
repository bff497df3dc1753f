#include "lockstep/sim/engine/scheduler.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "lockstep/support/huge_pages.hpp"

namespace lockstep::detail {

Scheduler::Scheduler(std::uint32_t nodes)
    : live_(nodes),
      due_(large_vector<std::uint32_t>(nodes, 0)),
      halted_(nodes / 64 + 1),
      leaving_(halted_.size()),
      wake_times_(large_vector<Round>(nodes, 0)),
      marks_(halted_.size()),
      marked_words_(nodes / 4096 + 1) {
  std::iota(due_.begin(), due_.end(), 0U);
}

void Scheduler::set_alarm(std::uint32_t node, Round time) {
  if (last_alarm_ == alarms_.end() || last_alarm_->first != time) {
    last_alarm_ = alarms_.try_emplace(time).first;
  }
  std::vector<NodeRange>& ranges = last_alarm_->second;
  if (ranges.empty() || ranges.back().end != node) ranges.push_back({node, node});
  ++ranges.back().end;
}

void Scheduler::resume_job_waiters() {
  resuming_ = std::exchange(job_waiters_, {});
  resumed_ = true;
}

Round Scheduler::next_wake_time() const {
  if (live_ == 0) return halted;
  if (awake_count() != 0) return now_ + 1;
  return alarms_.empty() ? on_message_only : alarms_.begin()->first;
}

void Scheduler::advance_to(Round time) {
  now_ = time;
  const auto ringing = alarms_.extract(time);
  last_alarm_ = alarms_.end();
  resumed_ = false;
  if (const std::size_t leaving = std::exchange(leaving_count_, 0); leaving == due_.size()) {
    for (const std::uint32_t node : due_) leaving_[node / 64] = 0;
    due_.clear();
  } else if (leaving != 0) {
    std::erase_if(due_, [&](std::uint32_t node) {
      std::uint64_t& word = leaving_[node / 64];
      return (std::exchange(word, word & ~bit_of(node)) & bit_of(node)) != 0;
    });
  }
  if (all_awake()) return;
  for (const std::uint32_t node : due_) mark(node);
  if (ringing) {
    for (const auto [begin, end] : ringing.mapped()) {
      for (std::uint32_t node = begin; node != end; ++node) {
        if (wake_times_[node] == time) mark(node);
      }
    }
  }
  collect_marked();
}

void Scheduler::collect_marked() {
  due_.clear();
  for (std::uint32_t group = 0; group < marked_words_.size(); ++group) {
    for (auto words = std::exchange(marked_words_[group], 0); words != 0; words &= words - 1) {
      const std::uint32_t word = group * 64 + std::countr_zero(words);
      for (auto bits = std::exchange(marks_[word], 0) & ~halted_[word]; bits != 0;
           bits &= bits - 1) {
        due_.push_back(word * 64 + std::countr_zero(bits));
      }
    }
  }
}

std::uint32_t Scheduler::first_live() const {
  std::uint32_t node = 0;
  while ((halted_[node / 64] & bit_of(node)) != 0) ++node;
  return node;
}

}  // namespace lockstep::detail
