// The round loop. Only step_nodes() knows the program's type.
#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "lockstep/sim/engine/ledger.hpp"
#include "lockstep/sim/engine/observer.hpp"
#include "lockstep/sim/engine/options.hpp"
#include "lockstep/sim/engine/post_office.hpp"
#include "lockstep/sim/engine/scheduler.hpp"
#include "lockstep/sim/jobs/job_runner.hpp"

namespace lockstep::detail {

class Engine {
 public:
  Engine(const Shard& shard, SimulationOptions options);

  /// Steps nodes until all have halted. `step_due` must call step_nodes() with its argument.
  void run(const std::function<void(Scheduler&)>& step_due);

  template <NodeProgram Program>
  void step_nodes(Scheduler& scheduler, Program* programs);

  Round rounds() const { return rounds_; }
  std::string_view current_phase() const;
  const Ledger& ledger() const { return ledger_; }
  const Observer& observer() const { return observer_; }
  /// Builds the slots, if run() has not yet.
  void prepare();
  std::uint64_t bytes_to_other_ranks() const {
    return post_office_ ? post_office_->bytes_to_other_ranks() : 0;
  }
  JobRunner& job_runner() { return job_runner_; }

 private:
  /// What the ranks learn from each other after a pass over their due nodes.
  struct Status {
    Round next_wake_time;
    bool any_sent;
    bool any_job;
  };

  /// Why this rank cannot go on. `neighbour` is set where an edge is at fault.
  struct Failure {
    std::exception_ptr error;
    std::optional<VertexId> vertex{};
    std::optional<VertexId> neighbour{};
  };

  void begin_step(Round time);
  Status take_step(Scheduler& scheduler, const std::function<void(Scheduler&)>& step_due);
  void check_bandwidth();
  Status share_status(const Scheduler& scheduler);
  void run_jobs();
  [[noreturn]] void raise_failure();
  [[noreturn]] void raise_no_halt(const Scheduler& scheduler, std::string_view why) const;
  std::span<const std::uint32_t> senders() const { return {senders_.data(), sender_count_}; }

  const Shard& shard_;
  SimulationOptions options_;
  Progress silence_;
  Progress& progress_;
  JobStore own_job_store_;
  JobRunner job_runner_;
  JobQueue job_queue_;
  Ledger ledger_;
  Observer observer_;
  /// Built for the first node program, since sequential algorithms need none.
  std::optional<PostOffice> post_office_;

  /// Where the running program's time 0 lies in the whole run.
  Round origin_ = 0;
  Round rounds_ = 0;
  bool halted_together_ = true;

  StepContext context_;
  RoundTally tally_;
  SlotUse slot_use_;
  std::vector<std::uint32_t> senders_;
  std::size_t sender_count_ = 0;
  std::optional<Failure> failure_;
};

template <NodeProgram Program>
void Engine::step_nodes(Scheduler& scheduler, Program* programs) {
  // Copies in local variables, which a store to a slot cannot alias, stay in registers.
  const StepContext context = context_;
  const std::uint32_t* const first_ports = shard_.first_ports().data();
  const VertexId* const ids = shard_.ids().data();
  std::uint32_t* awake = scheduler.awake_end();
  std::uint32_t* senders = senders_.data() + sender_count_;
  RoundTally tally = tally_;
  SlotUse use = slot_use_;

  const std::span<const std::uint32_t> due = scheduler.due();
  auto next = due.begin();
  try {
    for (; next != due.end(); ++next) {
      const std::uint32_t vertex = *next;
      const std::uint32_t degree = first_ports[vertex + 1] - first_ports[vertex];
      Node node = NodeAccess::make(context, ids[vertex], vertex, first_ports[vertex], degree);
      programs[vertex].step(node);

      const StepOutcome& outcome = NodeAccess::outcome(node);
      const bool sent = outcome.broadcast || outcome.sends != 0;
      if (sent) {
        *senders++ = vertex;
        (outcome.broadcast ? use.broadcasts : use.sends) = true;
        tally.traffic +=
            {outcome.broadcast ? degree : outcome.sends, outcome.bytes, outcome.largest};
        tally.digest += outcome.digest;
      }
      if (outcome.wake_at == context.round + 1) [[likely]] {
        *awake++ = vertex;
      } else {
        if (sent && outcome.wake_at == after_jobs) throw_sent_before_job();
        scheduler.set_wake_time(vertex, outcome.wake_at);
      }
    }
  } catch (...) {
    failure_ = {std::current_exception(), ids[*next]};
  }

  scheduler.set_awake_end(awake);
  sender_count_ = senders - senders_.data();
  tally_ = tally;
  slot_use_ = use;
}

}  // namespace lockstep::detail
