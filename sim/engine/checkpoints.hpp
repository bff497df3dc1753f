// Lets a resumed run skip the iterations that an earlier start has finished.
//
// If all nodes enter the same loop in the same round, the network does nothing else until it ends.
// Now and then, after the steps in which a new iteration has begun, the nodes' results and the
// observer's counts are stored. A resumed run goes up to the loop as usual. Its nodes are given
// their results and sleep through those iterations, and after the same steps as before, the counts
// are replaced by the stored ones. The last iteration is always run, for the mail that it leaves.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "lockstep/sim/engine/checkpoint_log.hpp"
#include "lockstep/sim/engine/ledger.hpp"
#include "lockstep/sim/engine/observer.hpp"
#include "lockstep/sim/engine/resumable.hpp"
#include "lockstep/sim/engine/workload.hpp"
#include "lockstep/sim/jobs/job_store.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::detail {

class Checkpoints {
 public:
  struct Counts {
    Ledger& ledger;
    Workload& workload;
    Observer& observer;
    PostOffice& post;
  };

  /// Collective, as are the two calls around each round's steps. `jobs` may be null.
  Checkpoints(const Shard& shard, const CheckpointFile& file, JobStore* jobs, Counts counts);
  void before_steps(Round round);
  /// `any_loop_began` is whether has_new_loop() holds on any rank.
  void after_steps(Round round, bool any_loop_began);
  bool has_new_loop() const { return has_new_loop_; }

  /// For a node's step, on any thread.
  LoopEntry enter(LocalIndex vertex, Loop loop);
  void forbid_skipping(LocalIndex vertex);

 private:
  using Position = CheckpointLog::Position;

  struct Entered : Loop {
    Round start = 0;
    bool can_be_skipped = true;
  };

  /// The loop that all nodes are in.
  struct Common {
    Round start = 0;
    Round rounds_each = 0;
    std::uint32_t iterations = 0;
    std::uint32_t stored = 0;
  };

  void find_common_loop();
  void store(std::uint32_t iterations);
  std::optional<Bytes> own_part(std::uint32_t iterations) const;
  void fetch(std::size_t checkpoint, bool with_counts);
  void restore_counts();

  const Shard& shard_;
  const CheckpointFile& file_;
  JobStore* jobs_;
  Counts counts_;
  /// On the root.
  std::optional<CheckpointLog> log_;
  /// Those that earlier starts stored, and how many of them have been fetched.
  std::vector<Position> earlier_;
  std::size_t fetched_ = 0;
  /// By vertex: what was fetched, until it is used.
  std::vector<ByteWriter> results_;
  std::vector<Bytes> own_counts_;

  Round now_ = 0;
  /// By vertex, its outermost loop.
  std::vector<std::weak_ptr<Entered>> loops_;
  std::atomic<bool> has_new_loop_ = false;
  std::optional<Common> common_;
  /// The ledger is stored up to this round.
  Round stored_through_ = 0;
  Stopwatch since_start_;
  Stopwatch since_stored_;
};

}  // namespace lockstep::detail
