#pragma once

#include <span>
#include <stdexcept>
#include <type_traits>
#include <vector>

#include "lockstep/sim/engine/engine.hpp"
#include "lockstep/sim/engine/protocol.hpp"
#include "lockstep/support/huge_pages.hpp"

namespace lockstep {

/// Synchronous rounds of the LOCAL model on one graph. Every call is collective, and an error in
/// any node is thrown on all ranks. Results come back for this rank's vertices, by LocalIndex.
///
/// Programs can run one after another, and their rounds add up. That is honest only if the nodes
/// of the earlier one all halt in the same round, and it is refused otherwise.
class Simulation {
 public:
  /// `shard` must outlive the simulation.
  explicit Simulation(const Shard& shard, SimulationOptions options = {})
      : shard_(shard),
        cone_(std::exchange(options.cone, std::nullopt)),
        engine_(shard, std::move(options)) {}

  /// Gives each vertex a copy of `program`, and returns the copies once all have halted.
  template <NodeProgram Program>
  std::vector<Program> run(const Program& program) {
    std::vector<Program> programs = detail::large_vector(node_count(), program);
    run_all(programs, [&](LocalIndex vertex) -> std::shared_ptr<const void> {
      return std::make_shared<Program>(programs[place_of(vertex).value()]);
    });
    copied_program_ = &typeid(Program);
    return programs;
  }

  /// For programs that start with an input of their own.
  template <NodeProgram Program>
  void run_each(std::vector<Program>& programs) {
    if (programs.size() != node_count()) {
      throw std::invalid_argument("run_each needs one program for each local vertex");
    }
    run_all(programs, nullptr);
  }

  /// Runs the Protocol that `start(node)` gives at each vertex, and returns what they return.
  template <class Start, class Result = decltype(std::declval<std::invoke_result_t<Start, Node&>>()
                                                     .await_resume())>
  std::vector<Result> run_protocol(Start start) {
    static_assert(!detail::StartsWithACopy<Start>,
                  "a protocol must take its node as Node&, for what a copy sends is lost");
    const ProtocolStart<Result> erased = std::move(start);
    std::vector<detail::ProtocolProgram<Result>> programs;
    programs.reserve(node_count());
    while (programs.size() < node_count()) programs.emplace_back(erased);
    run_each(programs);
    std::vector<Result> results;
    results.reserve(programs.size());
    check_decisions([&](std::size_t place, const detail::Decision& decision) {
      const detail::Comparable<Result>& output = programs[place].result;
      return decision.is_output ? decision.is_output(typeid(output), &output) : std::nullopt;
    });
    for (auto& program : programs) results.push_back(std::move(program.result));
    return results;
  }

  /// The same on every rank.
  Statistics statistics() const { return engine_.statistics(); }

  /// What SimulationOptions::faults have done so far; the same on every rank.
  faults::Toll toll() const { return engine_.toll(); }
  /// Whether a local vertex has halted by itself, and has not crashed. Only then does its result
  /// count.
  bool has_finished(LocalIndex vertex) const { return engine_.has_finished(vertex); }
  /// On the root: the messages of SimulationOptions::watched.
  std::vector<TracedMessage> trace() const { return engine_.observer().trace(engine_.ledger()); }

  /// The simulator's own state, for run records and benchmarks.
  detail::Engine& engine() { return engine_; }
  const std::optional<detail::ConeRunner>& cone() const { return cone_; }

  /// Engine::check_decisions, by the places of the latest program's results.
  void check_decisions(
      const std::function<std::optional<bool>(std::size_t, const detail::Decision&)>& was_kept) {
    engine_.check_decisions([&](LocalIndex vertex, const detail::Decision& decision) {
      const std::optional<std::size_t> place = place_of(vertex);
      return place ? was_kept(*place, decision) : std::nullopt;
    });
  }
  /// The type of Decision::state; null if the latest program was not copied.
  const std::type_info* copied_program() const { return copied_program_; }

 private:
  template <NodeProgram Program>
  void run_all(std::vector<Program>& programs, detail::StateCopier copy_state) {
    static_assert(!detail::StepsACopy<Program>,
                  "step must take its node as Node&, for what a copy sends is lost");
    copied_program_ = nullptr;
    engine_.decisions().begin_program(std::move(copy_state));
    if (cone_) return run_cone(programs);
    if (engine_.is_supervised()) return engine_.run_supervised(handles_of(programs));
    engine_.run([&](detail::Scheduler& due) { engine_.step_nodes(due, programs.data()); });
  }

  /// None for a vertex that has left the cone.
  std::optional<std::size_t> place_of(LocalIndex vertex) const {
    if (!cone_) return raw(vertex);
    const auto& remaining = cone_->remaining();
    const auto found = std::ranges::lower_bound(remaining, vertex);
    if (found == remaining.end() || *found != vertex) return std::nullopt;
    return found - remaining.begin();
  }

  std::size_t node_count() const {
    return cone_ ? cone_->remaining().size() : shard_.local_count();
  }

  template <NodeProgram Program>
  static std::vector<detail::ProgramHandle> handles_of(std::vector<Program>& programs) {
    std::vector<detail::ProgramHandle> handles;
    handles.reserve(programs.size());
    for (Program& program : programs) {
      handles.push_back(
          {&program, [](void* own, Node& node) { static_cast<Program*>(own)->step(node); }});
    }
    return handles;
  }

  template <NodeProgram Program>
  void run_cone(std::vector<Program>& programs) {
    if constexpr (std::is_move_constructible_v<Program>) {
      std::vector<Program> remaining;
      for (const LocalIndex place : cone_->run(engine_, handles_of(programs)))
        remaining.push_back(std::move(programs[raw(place)]));
      programs.swap(remaining);
    } else {
      throw std::runtime_error(
          "a cone needs node programs that can be moved; replay without --cone");
    }
  }

  const Shard& shard_;
  std::optional<detail::ConeRunner> cone_;
  detail::Engine engine_;
  const std::type_info* copied_program_ = nullptr;
};

}  // namespace lockstep
