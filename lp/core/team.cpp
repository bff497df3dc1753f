#include "lockstep/lp/core/team.hpp"

#include <algorithm>
#include <utility>

namespace lockstep::lp::detail {

Team::~Team() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  posted_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void Team::share(std::size_t count, const std::function<void(std::size_t)>& task) {
  while (workers_.size() + 1 < std::min<std::size_t>(size_, count)) {
    workers_.emplace_back([this] { serve(); });
  }
  std::unique_lock lock(mutex_);
  task_ = &task;
  next_ = 0;
  count_ = unfinished_ = count;
  posted_.notify_all();
  take_tasks(lock);
  finished_.wait(lock, [this] { return unfinished_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Team::serve() {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    take_tasks(lock);
    posted_.wait(lock, [this] { return closing_ || next_ < count_; });
  }
}

void Team::take_tasks(std::unique_lock<std::mutex>& lock) {
  while (next_ < count_) {
    const std::size_t index = next_++;
    std::exception_ptr failure;
    lock.unlock();
    try {
      (*task_)(index);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure) failure_ = failure;
    if (--unfinished_ == 0) finished_.notify_one();
  }
}

}  // namespace lockstep::lp::detail
