// The round loop. Only step_nodes() knows the program's type.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "lockstep/sim/engine/decision_log.hpp"
#include "lockstep/sim/engine/fault_injector.hpp"
#include "lockstep/sim/engine/ledger.hpp"
#include "lockstep/sim/engine/observer.hpp"
#include "lockstep/sim/engine/options.hpp"
#include "lockstep/sim/engine/post_office.hpp"
#include "lockstep/sim/engine/scheduler.hpp"
#include "lockstep/sim/jobs/job_runner.hpp"

namespace lockstep::detail {

class Workload;

/// A program whose nodes share something, as those in an interpreter do, says so with this member.
template <class Program>
concept StaysOnOneThread = Program::stays_on_one_thread;

class Engine {
 public:
  Engine(const Shard& shard, SimulationOptions options);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  /// Steps nodes until all have halted. `step_due` must call step_nodes() with its argument.
  void run(const std::function<void(Scheduler&)>& step_due);

  template <NodeProgram Program>
  void step_nodes(Scheduler& scheduler, Program* programs) {
    constexpr bool is_light = std::is_trivially_copyable_v<Program>;
    const bool is_uniform =
        context_.incoming.uniform && scheduler.to_step().size() == shard_.local_count();
    const auto step = [&](unsigned lane, Crew::Vertices vertices) {
      const Turn turn{lanes_[lane], scheduler.desk(lane), vertices};
      if constexpr (is_light) {
        if (!is_uniform) return step_inlined<false, false>(turn, programs);
        if (context_.incoming.prefetch) return step_inlined<true, true>(turn, programs);
        step_inlined<true, false>(turn, programs);
      } else {
        step_each<false, false>(turn, programs);
      }
    };
    if constexpr (StaysOnOneThread<Program>) {
      step(0, scheduler.to_step());
    } else {
      crew_.share(scheduler.to_step(), is_light ? Crew::many_light : Crew::many_heavy, step);
    }
  }

  /// With faults or an audit, programs must be run this way.
  bool is_supervised() const { return faults_ || options_.audit != nullptr; }
  void run_supervised(std::span<const ProgramHandle> programs);
  /// Collective.
  faults::Toll toll() const;
  bool has_finished(LocalIndex vertex) const {
    return !faults_ || faults_->has_finished(vertex, rounds_);
  }

  /// For a signal handler: the vertex and round of the step that this thread is in, or "".
  static std::string step_in_progress();

  /// Collective.
  Statistics statistics() const;
  Round rounds() const { return rounds_; }
  /// For a cone, whose nodes are halted early at its rim.
  void allow_next_program() { halted_together_ = true; }
  std::string_view current_phase() const;
  const Ledger& ledger() const { return ledger_; }
  const Observer& observer() const { return observer_; }
  DecisionLog& decisions() { return decisions_; }
  /// Collective. `was_kept` says whether a finished vertex's output is the one that it decided on,
  /// or nothing if it cannot tell. Throws ModelViolation if one is not.
  void check_decisions(
      const std::function<std::optional<bool>(LocalIndex, const Decision&)>& was_kept);
  /// Collective. Builds all the slots now, which run() leaves until they are needed.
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
    bool any_loop_began;
  };

  /// Why this rank cannot go on. `neighbour` is set where an edge is at fault.
  struct Failure {
    std::exception_ptr error;
    std::optional<VertexId> vertex{};
    std::optional<VertexId> neighbour{};
  };

  /// What the steps in one of the crew's lanes write to, besides their nodes' own slots.
  struct alignas(64) Lane {
    static constexpr std::uint32_t nobody = ~std::uint32_t{0};

    const Engine* engine = nullptr;
    unsigned number = 0;
    bool has_stepped = false;
    RoundTally tally{};
    SlotUse use{};
    /// That of the lowest vertex.
    std::optional<Failure> failure{};
    /// The first lane writes to the engine's own.
    Ledger ledger{};
    /// The LocalIndex of the node whose step this is, for a signal handler and for failures.
    volatile std::uint32_t stepping = nobody;
  };

  struct Turn {
    Lane& lane;
    Scheduler::Desk& desk;
    Crew::Vertices vertices;
  };

  /// While it exists, this thread works in the lane.
  class InLane {
   public:
    InLane(Engine& engine, Lane& lane);
    InLane(const InLane&) = delete;
    InLane& operator=(const InLane&) = delete;
    ~InLane();

    static thread_local const Lane* current;
    Arena* arena;
    Ledger* ledger;

   private:
    const Lane* outer_;
  };

  /// With `Uniform`, the vertices must be consecutive.
  template <bool Uniform, bool Prefetch, NodeProgram Program>
  void step_each(Turn turn, Program* programs);

  /// A program that owns no memory is usually small and hot. It is inlined into a loop for each
  /// kind of round, so that after a uniform one its inbox is a plain loop.
  template <bool Uniform, bool Prefetch, NodeProgram Program>
  [[gnu::noinline, gnu::flatten]] void step_inlined(Turn turn, Program* programs) {
    step_each<Uniform, Prefetch>(turn, programs);
  }

  /// Asks for the memory of nodes that step soon, in two stages, as the second needs the first.
  template <NodeProgram Program>
  [[gnu::always_inline]] void fetch_ahead(std::span<const std::uint32_t> coming, Program* programs,
                                          bool has_gaps) const {
    if constexpr (requires { programs->prefetch_far(); }) {
      constexpr std::size_t near = 2;
      constexpr std::size_t far = 5;
      if (coming.size() <= far) return;
      programs[coming[far]].prefetch_far();
      programs[coming[near]].prefetch_near();
    } else {
      constexpr std::size_t near = 8;
      constexpr std::size_t far = 16;
      if (!has_gaps || coming.size() <= far) return;
      __builtin_prefetch(programs + coming[far]);
      post_office_->prefetch(coming[far], coming[near]);
    }
  }

  std::string status_line() const;
  void build_slots();
  void begin_step(Round time);
  [[gnu::cold, gnu::noinline]] void note_failure(Lane& lane) const;
  void end_pass(Scheduler& scheduler);
  Status take_step(Scheduler& scheduler, const std::function<void(Scheduler&)>& step_due);
  void count_work(std::span<const std::uint32_t> due);
  void check_bandwidth();
  Status share_status(const Scheduler& scheduler);
  void run_jobs();
  [[noreturn]] void raise_failure();
  /// Under faults this ends the run, and otherwise it throws.
  void give_up(const Scheduler& scheduler, std::string why, Round last_active_round);
  Round round_limit() const;
  std::uint64_t uniformity_code() const;

  const Shard& shard_;
  SimulationOptions options_;
  Crew crew_;
  std::vector<Lane> lanes_;
  Progress silence_;
  Progress& progress_;
  JobStore own_job_store_;
  JobRunner job_runner_;
  JobQueue job_queue_;
  Ledger ledger_;
  Observer observer_;
  DecisionLog decisions_;
  /// Built for the first node program, since sequential algorithms need none.
  std::optional<PostOffice> post_office_;
  std::unique_ptr<Workload> workload_;
  std::unique_ptr<Checkpoints> checkpoints_;

  /// Where the running program's time 0 lies in the whole run.
  Round origin_ = 0;
  Round rounds_ = 0;
  bool halted_together_ = true;

  StepContext context_;
  RoundTally tally_;
  SlotUse slot_use_;
  /// Whether a sender wakes its receivers straight after its step, while its ports are in the
  /// cache.
  bool wakes_at_once_ = false;

  std::optional<Failure> failure_;
  std::optional<FaultInjector> faults_;
};

template <bool Uniform, bool Prefetch, NodeProgram Program>
void Engine::step_each(Turn turn, Program* programs) {
  const auto [lane, desk, vertices] = turn;
  if (vertices.empty()) return;
  const InLane in_lane(*this, lane);
  // Copies in local variables, which a store to a slot cannot alias, stay in registers.
  StepContext context = context_;
  context.arena = in_lane.arena;
  context.ledger = in_lane.ledger;
  context.incoming.uniform = Uniform;
  context.incoming.prefetch = Prefetch;
  context.incoming.checked = context.audited = false;
  const std::uint32_t* const first_ports = shard_.first_ports().data();
  const VertexId* const ids = shard_.ids().data();
  const bool wakes_at_once = !Uniform && wakes_at_once_;
  std::uint64_t sent_messages = 0;
  std::uint64_t broadcast_messages = 0;
  std::uint64_t bytes = 0;
  std::uint64_t largest = 0;
  std::uint64_t digest = 0;
  std::uint64_t silent = 0;

  const std::size_t first_vertex = vertices.front();
  std::uint32_t end_port = first_ports[first_vertex];
  try {
    for (std::size_t next = 0; next != vertices.size(); ++next) {
      const std::size_t place = Uniform ? first_vertex + next : vertices[next];
      const auto vertex = static_cast<std::uint32_t>(place);
      if constexpr (!Uniform) fetch_ahead(vertices.subspan(next), programs, wakes_at_once);
      const std::uint32_t first_port = Uniform ? end_port : first_ports[place];
      end_port = first_ports[place + 1];
      const std::uint32_t degree = end_port - first_port;
      Node node = NodeAccess::make(context, ids[place], vertex, first_port, degree);
      lane.stepping = vertex;
      programs[place].step(node);

      const StepOutcome& outcome = NodeAccess::outcome(node);
      const bool sent = outcome.broadcast || outcome.sends != 0;
      if (sent) [[likely]] {
        outcome.broadcast ? broadcast_messages += degree : sent_messages += outcome.sends;
        bytes += outcome.bytes;
        largest = std::max(largest, outcome.largest);
        digest += outcome.digest;
        if (wakes_at_once) post_office_->wake_receivers_of(vertex, outcome.broadcast, desk);
      } else {
        ++silent;
      }
      if (outcome.wake_at != context.round + 1) [[unlikely]] {
        if (sent && outcome.wake_at == after_jobs) throw_sent_before_job();
        if (outcome.wake_at == halted) decisions_.note_halted(vertex);
        desk.set_wake_time(vertex, outcome.wake_at);
      }
    }
  } catch (...) {
    note_failure(lane);
  }

  lane.stepping = Lane::nobody;
  lane.tally.traffic += {sent_messages + broadcast_messages, bytes, largest};
  lane.tally.senders += vertices.size() - silent;
  lane.tally.digest += digest;
  lane.use.sends |= sent_messages != 0;
  lane.use.broadcasts |= broadcast_messages != 0;
}

}  // namespace lockstep::detail
