#pragma once

#include <functional>
#include <memory>

#include "lockstep/support/deadline.hpp"

namespace lockstep::detail {

/// Work that takes a thread of the pool while its owner does something else. The two together use
/// no more than `threads`. To the work it seems to be a job, with a deadline and a line of
/// progress.
class SideTask {
 public:
  SideTask(unsigned threads, Deadline deadline, std::function<void()> work);
  /// Tells work that is still under way that it must end, and waits for that.
  ~SideTask();

  /// Helps until the work is done, and shows its progress as that of the caller's job. Throws what
  /// the work threw.
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lockstep::detail
