#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "lockstep/sim/jobs/job_queue.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {

/// Where some jobs stand. A job's work is taken to be the size of its input.
struct JobTally {
  std::uint64_t done = 0;
  double work_done = 0;
  /// In the results so far, of the jobs that say so.
  std::uint64_t edges = 0;
  /// That of the largest job under way, if it says.
  std::string phase;
};

/// Solves jobs in the background, which leaves the thread that may call MPI free to do so.
class Workshop {
 public:
  struct Finished {
    Hash128 key;
    Bytes result;
    /// A stop was requested, so the result may not be the one that its input has.
    bool is_cut_short = false;
  };

  /// The time until the deadline is shared out by the sizes of the inputs.
  Workshop(std::vector<Job> jobs, unsigned threads, Deadline deadline);
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;
  ~Workshop() { cancel(); }

  /// Waits a moment for results. Returns false once no more will come.
  bool collect(std::vector<Finished>& results);
  JobTally tally() const;
  void cancel() { cancelled_ = true; }
  std::exception_ptr failure() const { return failure_; }

 private:
  void work(unsigned threads);
  void solve(std::size_t index, unsigned threads, double share_of_time);

  /// Largest first.
  std::vector<Job> jobs_;
  std::vector<double> sizes_;
  Deadline deadline_;
  std::vector<JobProgress> progress_;
  std::mutex mutex_;
  std::condition_variable all_done_;
  std::vector<Finished> finished_;
  std::atomic<std::uint64_t> done_ = 0;
  bool closed_ = false;
  std::atomic<bool> cancelled_ = false;
  std::exception_ptr failure_;
  std::jthread foreman_;
};

}  // namespace lockstep::detail
