#include "lockstep/sim/engine/scheduler.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "lockstep/support/huge_pages.hpp"

namespace lockstep::detail {

Scheduler::Desk::Desk(Scheduler& scheduler)
    : scheduler_(&scheduler),
      marks_(scheduler.halted_.size()),
      marked_words_(marks_.size() / 64 + 1) {}

void Scheduler::Desk::set_alarm(std::uint32_t node, Round time) {
  if (alarms_.empty() || alarms_.back().time != time || alarms_.back().end != node)
    alarms_.push_back({time, node, node});
  ++alarms_.back().end;
}

template <class Take>
void Scheduler::Desk::drain_marks(Take take) {
  if (!std::exchange(has_marks_, false)) return;
  for (std::uint32_t group = 0; group < marked_words_.size(); ++group) {
    for (auto words = std::exchange(marked_words_[group], 0); words != 0; words &= words - 1) {
      const std::uint32_t word = group * 64 + std::countr_zero(words);
      take(word, std::exchange(marks_[word], 0));
    }
  }
}

Scheduler::Scheduler(std::uint32_t nodes, unsigned lanes)
    : live_(nodes),
      due_(large_vector<std::uint32_t>(nodes, 0)),
      halted_(nodes / 64 + 1),
      leaving_(halted_.size()),
      wake_times_(large_vector<Round>(nodes, 0)),
      desks_(lanes, Desk(*this)) {
  std::iota(due_.begin(), due_.end(), 0U);
}

void Scheduler::clear_desks() {
  // Most nodes ask for the same time as the last one did.
  auto last = alarms_.end();
  for (Desk& desk : desks_) {
    leaving_count_ += std::exchange(desk.leaving_, 0);
    if (desk.halting_ != 0) first_halt_time_ = std::min(first_halt_time_, now_);
    live_ -= std::exchange(desk.halting_, 0);
    job_waiters_.insert(job_waiters_.end(), desk.job_waiters_.begin(), desk.job_waiters_.end());
    desk.job_waiters_.clear();
    for (const auto [time, begin, end] : desk.alarms_) {
      if (last == alarms_.end() || last->first != time) last = alarms_.try_emplace(time).first;
      last->second.push_back({begin, end});
    }
    desk.alarms_.clear();
  }
}

void Scheduler::resume_job_waiters() {
  resuming_ = std::exchange(job_waiters_, {});
  std::ranges::sort(resuming_);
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
  for (const std::uint32_t node : due_) wake(node);
  if (ringing) {
    for (const auto [begin, end] : ringing.mapped()) {
      for (std::uint32_t node = begin; node != end; ++node) {
        if (wake_times_[node] == time) wake(node);
      }
    }
  }
  collect_marked();
}

void Scheduler::collect_marked() {
  Desk& first = desks_.front();
  for (Desk& other : std::span(desks_).subspan(1)) {
    other.drain_marks([&](std::uint32_t word, std::uint64_t bits) {
      first.wake(word * 64 + std::countr_zero(bits));
      first.marks_[word] |= bits;
    });
  }
  due_.clear();
  first.drain_marks([&](std::uint32_t word, std::uint64_t bits) {
    for (bits &= ~halted_[word]; bits != 0; bits &= bits - 1)
      due_.push_back(word * 64 + std::countr_zero(bits));
  });
}

std::uint32_t Scheduler::first_live() const {
  std::uint32_t node = 0;
  while ((halted_[node / 64] & bit_of(node)) != 0) ++node;
  return node;
}

}  // namespace lockstep::detail
