#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

#include "lockstep/sim/jobs/job_queue.hpp"
#include "lockstep/sim/jobs/job_store.hpp"
#include "lockstep/sim/transport/communicator.hpp"
#include "lockstep/support/deadline.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::detail {

/// A sealed store lacks a result: the execution has left the recorded one.
class UnrecordedJob : public std::runtime_error {
 public:
  UnrecordedJob() : std::runtime_error("a job's input is not among the recorded ones") {}
};

/// Runs a batch of jobs, shared evenly over ranks and threads wherever they were submitted. Each
/// key has a home, which has its job solved once and keeps the result, so every rank does a like
/// share of this. The root only adds each result to its file, as soon as it exists: a killed run
/// loses just those under way.
class JobRunner {
 public:
  /// Every rank has a store, and only the root's may have a file. `describe` names what the run is
  /// at, for the line of progress. `deadline` is asked for each batch.
  JobRunner(Communicator ranks, unsigned threads, JobStore& store, Progress& progress,
            std::function<std::string()> describe, std::function<Deadline()> deadline);

  /// Collective. The results of this rank's jobs, in order.
  std::vector<Bytes> run(std::vector<Job> jobs);
  /// Collective: one job, whose input and result only the root has. See Job for `under_way`.
  Bytes run_for_root(const JobKind& kind, Bytes input,
                     std::function<Bytes(ByteView input)> under_way = {});

  /// Over all ranks: jobs that were computed, and those that an earlier result answered.
  std::uint64_t solved() const { return solved_; }
  std::uint64_t reused() const { return reused_; }

 private:
  struct Request {
    Hash128 key;
    std::uint64_t input_size;
    std::uint64_t job;
  };
  /// By the rank that asks.
  using Requests = std::vector<std::vector<Request>>;
  struct Batch {
    std::uint64_t jobs = 0;
    std::uint64_t work = 0;
  };

  Requests ask_homes(const std::vector<Job>& jobs) const;
  std::vector<Bytes> assign(const Requests& requests, Batch& batch);
  std::vector<Job> hand_over(std::vector<Job> jobs, std::span<const Bytes> orders) const;
  void solve(std::vector<Job> jobs, Batch batch);
  std::vector<Bytes> answer(const Requests& requests, std::size_t count) const;

  Communicator ranks_;
  unsigned threads_;
  JobStore& store_;
  Progress& progress_;
  std::function<std::string()> describe_;
  std::function<Deadline()> deadline_;
  std::uint64_t solved_ = 0;
  std::uint64_t reused_ = 0;
};

}  // namespace lockstep::detail
