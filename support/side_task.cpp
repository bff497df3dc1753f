#include "lockstep/support/side_task.hpp"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <exception>

#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {

struct SideTask::State {
  explicit State(unsigned threads)
      : limit(tbb::global_control::max_allowed_parallelism, threads),
        arena(static_cast<int>(threads)) {}

  void wait() {
    arena.execute([&] { group.wait(); });
  }

  tbb::global_control limit;
  tbb::task_arena arena;
  tbb::task_group group;
  JobProgress progress;
  std::exception_ptr failure;
};

SideTask::SideTask(unsigned threads, Deadline deadline, std::function<void()> work)
    : state_(std::make_unique<State>(threads)) {
  state_->arena.enqueue(state_->group.defer([&state = *state_, deadline, work = std::move(work)] {
    const ProgressSpan whole(state.progress, deadline);
    try {
      work();
    } catch (...) {
      state.failure = std::current_exception();
    }
  }));
}

SideTask::~SideTask() {
  state_->progress.is_given_up = true;
  state_->wait();
}

void SideTask::finish() {
  ProgressSpan::take_over(state_->progress);
  state_->wait();
  if (state_->failure) std::rethrow_exception(state_->failure);
}

}  // namespace lockstep::detail
