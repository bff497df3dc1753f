#pragma once

#include <cstddef>
#include <functional>

#include "lockstep/support/parallel_for.hpp"

namespace lockstep::lp::detail {

/// The threads that a solve may use, the caller's among them.
class Team {
 public:
  explicit Team(unsigned size) : size_(size) {}

  unsigned size() const { return size_; }

  /// Runs task(0) .. task(count - 1) in any order, and rethrows what one of them threw.
  template <class Task>
  void for_each(std::size_t count, const Task& task) const {
    if (size_ > 1 && count > 1)
      return lockstep::detail::parallel_for(count, size_, std::cref(task));
    for (std::size_t index = 0; index < count; ++index) task(index);
  }

 private:
  unsigned size_;
};

}  // namespace lockstep::lp::detail
