#include "lockstep/sim/jobs/workshop.hpp"

#include <algorithm>
#include <numeric>

#include "lockstep/support/interruption.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {

Workshop::Workshop(std::vector<Job> jobs, unsigned threads)
    : jobs_(std::move(jobs)), progress_(jobs_.size()), closed_(jobs_.empty()) {
  std::ranges::sort(jobs_, std::greater(), [](const Job& job) { return job.input.size(); });
  for (const Job& job : jobs_) sizes_.push_back(static_cast<double>(job.input.size()));
  if (closed_) return;
  if (threads_allowed() &&
      std::ranges::none_of(jobs_, [](const Job& job) { return job.kind->stays_with_caller(); })) {
    foreman_ = std::jthread([this, threads] { work(threads); });
  } else {
    work(1);
  }
}

bool Workshop::collect(std::vector<Finished>& results) {
  std::unique_lock lock(mutex_);
  all_done_.wait_for(lock, std::chrono::milliseconds(5), [&] { return closed_; });
  results = std::exchange(finished_, {});
  return !closed_;
}

JobTally Workshop::tally() const {
  JobTally tally{done_, 0, 0, {}};
  for (std::size_t index = 0; index < progress_.size(); ++index) {
    tally.work_done += progress_[index].share * sizes_[index];
    tally.edges += progress_[index].edges;
    if (const char* phase = progress_[index].phase; phase != nullptr && tally.phase.empty())
      tally.phase = phase;
  }
  return tally;
}

void Workshop::work(unsigned threads) {
  try {
    // A job that would outlast all the smaller ones together gets every thread to itself.
    double remaining = std::accumulate(sizes_.begin(), sizes_.end(), 0.0);
    std::size_t next = 0;
    for (; next < jobs_.size() && jobs_[next].kind->uses_threads() &&
           sizes_[next] * threads > remaining;
         ++next) {
      remaining -= sizes_[next];
      solve(next, threads);
    }
    parallel_for(jobs_.size() - next, threads, [&](std::size_t index) { solve(next + index, 1); });
  } catch (...) {
    failure_ = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  closed_ = true;
  all_done_.notify_one();
}

void Workshop::solve(std::size_t index, unsigned threads) {
  if (cancelled_) return;
  Job& job = jobs_[index];
  const ProgressSpan whole(progress_[index]);
  Bytes result = (*job.kind)(job.input, threads);
  job.input = Bytes();
  progress_[index].phase = nullptr;
  progress_[index].share = 1;
  ++done_;
  const std::scoped_lock lock(mutex_);
  finished_.push_back({job.key, std::move(result), stop_requested()});
}

}  // namespace lockstep::detail
