#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

#include "lockstep/sim/jobs/job_queue.hpp"
#include "lockstep/sim/jobs/job_store.hpp"
#include "lockstep/sim/support/progress.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::detail {

/// A sealed store lacks a result: the execution has left the recorded one.
class UnrecordedJob : public std::runtime_error {
 public:
  UnrecordedJob() : std::runtime_error("a job's input is not among the recorded ones") {}
};

/// Runs a batch of jobs, shared evenly over ranks and threads wherever they were submitted. Each
/// result reaches the store as soon as it exists, so a killed run loses only those under way.
class JobRunner {
 public:
  /// Only the root uses `store`.
  JobRunner(Communicator ranks, unsigned threads, JobStore& store, Progress& progress);

  /// Collective. The results of this rank's jobs, in order.
  std::vector<Bytes> run(std::vector<Job> jobs);

  /// Known on the root: jobs that were computed, and those that an earlier result answered.
  std::uint64_t solved() const { return solved_; }
  std::uint64_t reused() const { return reused_; }

 private:
  struct Request {
    Hash128 key;
    std::uint64_t input_size;
  };
  using RequestsByRank = std::vector<std::vector<Request>>;

  std::vector<Bytes> assign(const RequestsByRank& requests);
  std::vector<Job> hand_over(std::vector<Job> jobs, ByteView assignment) const;
  void solve_and_store(std::vector<Job> jobs);
  void keep(ByteView key_and_result);

  Communicator ranks_;
  unsigned threads_;
  JobStore& store_;
  Progress& progress_;
  std::uint64_t solved_ = 0;
  std::uint64_t assigned_ = 0;
  std::uint64_t reused_ = 0;
};

}  // namespace lockstep::detail
