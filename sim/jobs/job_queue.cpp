#include "lockstep/sim/jobs/job_queue.hpp"

#include "lockstep/support/error.hpp"
#include "lockstep/support/index.hpp"
#include "lockstep/support/narrow.hpp"

namespace lockstep::detail {

JobTicket JobQueue::submit(const JobKind& kind, Bytes input, VertexId submitter) {
  const Hash128 key = hash128(input, hash64(bytes_of(kind.name())));
  const std::scoped_lock lock(mutex_);
  const auto [entry, is_new] = position_by_key_.try_emplace(key, batch_.size());
  if (is_new) batch_.push_back({&kind, std::move(input), key});
  open_claims_.push_back({submitter, entry->second});
  return JobTicket{narrow<std::uint32_t>(open_claims_.size() - 1)};
}

ByteView JobQueue::result(JobTicket ticket, VertexId reader) const {
  if (results_.empty() || raw(ticket) >= served_claims_.size() ||
      served_claims_[raw(ticket)].submitter != reader) {
    throw ModelViolation("a job's result is for its own node, in the step after it was submitted");
  }
  return results_[served_claims_[raw(ticket)].job];
}

std::vector<Job> JobQueue::take_batch() {
  position_by_key_.clear();
  served_claims_ = std::exchange(open_claims_, {});
  return std::exchange(batch_, {});
}

}  // namespace lockstep::detail
