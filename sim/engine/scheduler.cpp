#include "lockstep/sim/engine/scheduler.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace lockstep::detail {

Scheduler::Scheduler(std::uint32_t nodes)
    : live_(nodes),
      due_(nodes),
      leaving_(nodes),
      wake_times_(nodes),
      marks_(nodes / 64 + 1),
      marked_words_(nodes / 4096 + 1) {
  std::iota(due_.begin(), due_.end(), 0U);
}

void Scheduler::set_wake_time(std::uint32_t node, Round wake_at) {
  if (wake_at == after_jobs) {
    job_waiters_.push_back(node);
    return;
  }
  leaving_[node] = true;
  ++leaving_count_;
  if (std::exchange(wake_times_[node], wake_at) == wake_at) return;
  if (wake_at == halted) {
    --live_;
    first_halt_time_ = std::min(first_halt_time_, now_);
  } else if (wake_at != on_message_only) {
    alarms_[wake_at].push_back(node);
  }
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
  resumed_ = false;
  if (std::exchange(leaving_count_, 0) != 0) {
    std::erase_if(due_, [&](std::uint32_t node) {
      const bool leaves = leaving_[node];
      leaving_[node] = false;
      return leaves;
    });
  }
  if (all_awake()) return;
  for (const std::uint32_t node : due_) mark(node);
  if (ringing) {
    for (const std::uint32_t node : ringing.mapped()) {
      if (wake_times_[node] == time) mark(node);
    }
  }
  collect_marked();
}

void Scheduler::collect_marked() {
  due_.clear();
  for (std::uint32_t group = 0; group < marked_words_.size(); ++group) {
    for (auto words = std::exchange(marked_words_[group], 0); words != 0; words &= words - 1) {
      const std::uint32_t word = group * 64 + std::countr_zero(words);
      for (auto bits = std::exchange(marks_[word], 0); bits != 0; bits &= bits - 1) {
        due_.push_back(word * 64 + std::countr_zero(bits));
      }
    }
  }
}

std::uint32_t Scheduler::first_live() const {
  const auto live = std::ranges::find_if(wake_times_, [](Round time) { return time != halted; });
  return static_cast<std::uint32_t>(live - wake_times_.begin());
}

}  // namespace lockstep::detail
