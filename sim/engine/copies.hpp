// Runs independent copies of a node program, one after another or all at once. Each copy has its
// own clock, randomness and messages, and cannot tell which schedule it is on.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep {

enum class Schedule : std::uint8_t { sequential, parallel };

struct CopyPlan {
  std::uint32_t copies = 1;
  Schedule schedule = Schedule::sequential;
  /// A bound known to all nodes. A copy that is not done by then is a ModelViolation.
  Round rounds_each = 0;
  /// Runs each copy on the subgraph induced by the nodes that take part in it. They find each
  /// other in a round of their own, before the copy's first. The rounds are counted
  /// under the phases "sample" and "base".
  bool induced = false;
  /// Plans with different purposes draw independently; with the same one they repeat the draws.
  std::string_view purpose{};
  /// For copies that run at once: a node goes on as soon as one of its copies halts, and drops the
  /// others, of which those with later numbers do not get that step. Neighbours that still expect
  /// messages from the dropped ones must drop theirs in the same round.
  bool races = false;

  Round roll_call_rounds() const { return induced ? 1 : 0; }

  /// What the whole takes. At once, the copies' messages share an edge, each behind its number
  /// and length.
  Round rounds() const {
    return (roll_call_rounds() + rounds_each) * (schedule == Schedule::parallel ? 1 : copies);
  }
};

/// One node's part in one copy.
class Copy {
 public:
  Copy() = default;
  Copy(const Copy&) = delete;
  Copy& operator=(const Copy&) = delete;
  virtual ~Copy() = default;

  virtual void step(Node& node) = 0;
  /// Called once the copy has halted, just before it is destroyed.
  virtual void finish() = 0;

  /// In an induced copy, the node's own port for each of the copy's. The roll call sets it.
  std::optional<std::vector<Port>> ports;
  /// The n that the copy is told, if not the graph's.
  std::optional<VertexId> vertex_count;
};

/// A Copy of any node program, which hands the halted program to `on_halt`.
template <NodeProgram Program, class OnHalt>
class ProgramCopy final : public Copy {
 public:
  ProgramCopy(Program program, OnHalt on_halt)
      : program_(std::move(program)), on_halt_(std::move(on_halt)) {}
  void step(Node& node) override { program_.step(node); }
  void finish() override { on_halt_(program_, *this); }

 private:
  Program program_;
  OnHalt on_halt_;
};

template <NodeProgram Program, class OnHalt>
std::unique_ptr<Copy> make_copy(Program program, OnHalt on_halt) {
  return std::make_unique<ProgramCopy<Program, OnHalt>>(std::move(program), std::move(on_halt));
}

/// Returns null where this node takes no part in the copy.
using CopyFactory = std::function<std::unique_ptr<Copy>(std::uint32_t index)>;

/// Takes exactly plan.rounds() rounds, or in a race at most that.
Protocol<> run_copies(Node& node, CopyPlan plan, const CopyFactory& make);

/// Copies of one protocol on all ports, and their results in order.
template <class Result>
Protocol<std::vector<Result>> repeat(Node& node, CopyPlan plan,
                                     const ProtocolStart<Result>& start) {
  std::vector<Result> results(plan.copies);
  const CopyFactory make = [&](std::uint32_t index) {
    return make_copy(detail::ProtocolProgram<Result>(start),
                     [&results, index](auto& program, const Copy& /*copy*/) {
                       results[index] = std::move(program.result);
                     });
  };
  co_await run_copies(node, plan, make);
  co_return results;
}

}  // namespace lockstep
