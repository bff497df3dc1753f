#include "lockstep/sim/jobs/workshop.hpp"

#include <algorithm>
#include <numeric>

#include "lockstep/support/interruption.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {

Workshop::Workshop(std::vector<Job> jobs, unsigned threads, Deadline deadline)
    : jobs_(std::move(jobs)), deadline_(deadline), progress_(jobs_.size()), closed_(jobs_.empty()) {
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
    std::vector<double> remaining(sizes_.size());
    std::partial_sum(sizes_.rbegin(), sizes_.rend(), remaining.rbegin());
    const auto share = [&](std::size_t job) { return sizes_[job] / std::max(remaining[job], 1.0); };
    // A job that would outlast all the smaller ones together gets every thread to itself.
    std::size_t next = 0;
    for (; next < jobs_.size() && jobs_[next].kind->uses_threads() && share(next) * threads > 1;
         ++next) {
      solve(next, threads, share(next));
    }
    parallel_for(jobs_.size() - next, threads,
                 [&](std::size_t index) { solve(next + index, 1, share(next + index) * threads); });
  } catch (...) {
    failure_ = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  closed_ = true;
  all_done_.notify_one();
}

void Workshop::solve(std::size_t index, unsigned threads, double share_of_time) {
  if (cancelled_) return;
  Job& job = jobs_[index];
  const ProgressSpan whole(progress_[index], deadline_.part(share_of_time));
  Bytes result = job.under_way ? job.under_way(job.input) : (*job.kind)(job.input, threads);
  job.input = Bytes();
  progress_[index].phase = nullptr;
  progress_[index].share = 1;
  ++done_;
  const std::scoped_lock lock(mutex_);
  finished_.push_back({job.key, std::move(result), stop_requested()});
}

}  // namespace lockstep::detail
