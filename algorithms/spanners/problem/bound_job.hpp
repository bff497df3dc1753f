// The proof of a lower bound on a gathered network, as a job that may be begun before the spanner
// is known.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "lockstep/algorithms/sequential/bound/known_spanner.hpp"
#include "lockstep/algorithms/sequential/request/network.hpp"
#include "lockstep/experiments/algorithm/result.hpp"
#include "lockstep/sim/jobs/job.hpp"
#include "lockstep/support/side_task.hpp"

namespace lockstep::detail {

/// Its result is a double.
extern const JobKind bound_job;

/// `price` is what an edge adds to the objective, and `spanner` is a valid one.
Bytes bound_input(const Graph& graph, const std::function<double(EdgeIndex)>& price,
                  const EdgeSet& spanner, const SpannerRequest& request, double effort);

/// That input, decoded.
struct BoundOrder {
  static BoundOrder decode(ByteView input);

  Network network;
  double effort = 0;
  EdgeSet spanner;
};

/// The job's work, on the threads that a search leaves idle.
class EarlyBound final : public experiments::HeadStart {
 public:
  /// Null unless can_be_bounded_early.
  static std::unique_ptr<EarlyBound> begin(ByteView input, unsigned threads, Deadline deadline);
  EarlyBound(BoundOrder order, unsigned threads, Deadline deadline);

  /// What the job gives for `input`. If the algorithm has changed what is asked, it starts afresh.
  Bytes finish(ByteView input);

 private:
  BoundOrder order_;
  EdgeSet found_;
  KnownSpanner known_;
  unsigned threads_;
  double bound_ = 0;
  /// Last, so that it ends before what it uses.
  std::optional<SideTask> task_;
};

}  // namespace lockstep::detail
