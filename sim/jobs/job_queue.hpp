#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <vector>

#include "lockstep/graph/graph.hpp"
#include "lockstep/sim/jobs/job.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {

struct Job {
  const JobKind* kind = nullptr;
  Bytes input;
  Hash128 key;
  /// If the work was begun ahead of time: waits for the result that `kind` would give.
  std::function<Bytes(ByteView input)> under_way{};
};

/// The jobs that this rank's nodes have submitted, each distinct one once, and then their results.
class JobQueue {
 public:
  /// Several threads may call it at once.
  JobTicket submit(const JobKind& kind, Bytes input, VertexId submitter);
  /// Throws ModelViolation unless the ticket is `reader`'s own, from the last batch.
  ByteView result(JobTicket ticket, VertexId reader) const;

  std::vector<Job> take_batch();
  /// In the order of the batch.
  void set_results(std::vector<Bytes> results) { results_ = std::move(results); }
  void drop_results() { results_.clear(); }

 private:
  struct Claim {
    VertexId submitter;
    std::size_t job;
  };

  std::mutex mutex_;
  std::vector<Job> batch_;
  std::map<Hash128, std::size_t> position_by_key_;
  std::vector<Claim> open_claims_;
  std::vector<Claim> served_claims_;
  std::vector<Bytes> results_;
};

}  // namespace lockstep::detail
