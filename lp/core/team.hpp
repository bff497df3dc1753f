#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace lockstep::lp::detail {

/// Threads that share out loops, the caller among them. None starts before a loop needs it.
class Team {
 public:
  explicit Team(unsigned size) : size_(size) {}
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  unsigned size() const { return size_; }

  /// Runs task(0) .. task(count - 1) in any order, and rethrows what one of them threw.
  template <class Task>
  void for_each(std::size_t count, const Task& task) {
    if (size_ > 1 && count > 1) return share(count, std::cref(task));
    for (std::size_t index = 0; index < count; ++index) task(index);
  }

 private:
  void share(std::size_t count, const std::function<void(std::size_t)>& task);
  void serve();
  /// Returns when no task is left to start. The lock is released while one runs.
  void take_tasks(std::unique_lock<std::mutex>& lock);

  unsigned size_;
  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable finished_;
  const std::function<void(std::size_t)>* task_ = nullptr;
  std::size_t next_ = 0;
  std::size_t count_ = 0;
  std::size_t unfinished_ = 0;
  std::exception_ptr failure_;
  bool closing_ = false;
};

}  // namespace lockstep::lp::detail
