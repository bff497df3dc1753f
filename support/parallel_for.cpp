#include "lockstep/support/parallel_for.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {

namespace {

std::atomic<bool> threads_forbidden = false;

}  // namespace

bool threads_allowed() { return !threads_forbidden; }
void forbid_threads() { threads_forbidden = true; }

void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t index)>& body) {
  std::atomic<std::size_t> next = 1;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto work = [&](std::size_t first) {
    try {
      for (std::size_t index = first; index < count && !failed; index = next++) {
        throw_if_cancelled();
        body(index);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  if (std::min<std::size_t>(threads, count) <= 1) {
    work(0);
  } else {
    const ProgressSpan::Deadlines deadlines = ProgressSpan::deadlines();
    const auto help = [&] {
      const ProgressSpan span(deadlines);
      work(next++);
    };
    // Isolated, or a thread that waits here could take on a long task of an outer loop.
    tbb::this_task_arena::isolate([&] {
      tbb::task_group helpers;
      for (std::size_t extra = 1; extra < std::min<std::size_t>(threads, count); ++extra)
        helpers.run(help);
      work(0);
      helpers.wait();
    });
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace lockstep::detail
