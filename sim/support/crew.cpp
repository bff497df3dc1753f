#include "lockstep/sim/support/crew.hpp"

#include <utility>

namespace lockstep::detail {
namespace {

/// About a millisecond of them, which is longer than most pauses between shifts.
constexpr int yields_before_sleep = 2000;

void await_change(const std::atomic<std::uint32_t>& value, std::uint32_t old) {
  for (int yields = 0; yields < yields_before_sleep && value == old; ++yields)
    std::this_thread::yield();
  value.wait(old);
}

}  // namespace

Crew::Crew(std::size_t size) {
  failures_.resize(size);
  for (std::size_t member = 1; member < size; ++member)
    threads_.emplace_back([this, member] { serve(member); });
}

Crew::~Crew() {
  shift_ = nullptr;
  ++shifts_begun_;
  shifts_begun_.notify_all();
}

void Crew::work(const std::function<void(std::size_t)>& shift) {
  shift_ = &shift;
  at_work_ = static_cast<std::uint32_t>(threads_.size());
  ++shifts_begun_;
  shifts_begun_.notify_all();
  take_shift(0);
  for (std::uint32_t left = at_work_; left != 0; left = at_work_) await_change(at_work_, left);
  for (std::exception_ptr& failure : failures_) {
    if (failure) std::rethrow_exception(std::exchange(failure, nullptr));
  }
}

void Crew::serve(std::size_t member) {
  for (std::uint32_t seen = 0;; ++seen) {
    await_change(shifts_begun_, seen);
    if (shift_ == nullptr) return;
    take_shift(member);
    --at_work_;
    at_work_.notify_one();
  }
}

void Crew::take_shift(std::size_t member) {
  try {
    (*shift_)(member);
  } catch (...) {
    failures_[member] = std::current_exception();
  }
}

}  // namespace lockstep::detail
