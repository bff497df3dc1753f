// Runs independent copies of a node program, one after another or all at once. Each copy has its
// own clock, randomness and messages, and cannot tell which schedule it is on.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "lockstep/sim/engine/protocol.hpp"
#include "lockstep/sim/engine/resumable.hpp"

namespace lockstep {

class KeptEdges;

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
  /// For repeat: a copy leaves nothing behind but its result. If that can be sent, a resumed run
  /// skips the copies that it had finished in turn.
  bool only_results_count = false;
  /// The engine's own: the copies in turn that are over already.
  std::uint32_t skipped = 0;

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

/// The same for copies that do nothing but add to `kept`, so that a resumed run can skip those
/// that it had finished in turn.
Protocol<> run_copies(Node& node, CopyPlan plan, const CopyFactory& make, KeptEdges& kept);

namespace detail {

/// A copy's randomness, on either schedule, is its number mixed into the base.
std::uint64_t copy_stream(const Node& outer, const CopyPlan& plan, std::uint32_t index);
std::uint64_t stream_base(const Node& outer, const CopyPlan& plan);

/// One node's parts in some copies, by their place in the group.
class CopyGroup {
 public:
  CopyGroup() = default;
  CopyGroup(const CopyGroup&) = delete;
  CopyGroup& operator=(const CopyGroup&) = delete;
  virtual ~CopyGroup() = default;

  virtual std::uint32_t size() const = 0;
  /// Rising.
  virtual std::uint32_t number(std::uint32_t place) const { return place; }
  /// Null for a part that sees all ports and the graph's n.
  virtual Copy* copy(std::uint32_t /*place*/) { return nullptr; }
  virtual void step(std::uint32_t place, Node& node) = 0;
  virtual void finish(std::uint32_t /*place*/) {}
};

/// Runs them at once, with slots of their own.
Protocol<> multiplex_group(Node& node, const CopyPlan& plan, CopyGroup& group);

template <class Result>
LoopEntry enter_repeat(const Node& node, const CopyPlan& plan, std::vector<Result>& results) {
  using Codec = ResultCodec<Result>;
  if constexpr (Codec::exists) {
    const auto save = [&results](std::uint32_t first, std::uint32_t end, ByteWriter& writer) {
      while (first < end && Codec::save(results.at(first), writer)) ++first;
      return first == end;
    };
    const auto restore = [&results](ByteReader reader) {
      while (!reader.done()) results.push_back(Codec::load(reader));
    };
    if (plan.only_results_count)
      return enter_loop(node, {plan.copies, plan.rounds_each, save, restore});
  }
  return {};
}

/// Copies one after another on all ports need no driver: they are calls on the node's own stack.
template <class Result>
Protocol<std::vector<Result>> repeat_in_turn(Node& node, CopyPlan plan,
                                             const ProtocolStart<Result>& start) {
  std::vector<Result> results;
  results.reserve(plan.copies);
  const LoopEntry loop = enter_repeat(node, plan, results);
  co_await idle_until(node, node.round() + loop.skipped * plan.rounds_each);
  for (std::uint32_t index = loop.skipped; index < plan.copies; ++index) {
    const Round end = node.round() + plan.rounds_each;
    node.show_iteration(index + 1);
    RunLap<Result> lap(node, start, plan.rounds_each, copy_stream(node, plan, index));
    results.push_back(co_await lap);
    co_await idle_until(node, end);
    if (node.has_sent()) throw_copy_overran(plan.rounds_each);
  }
  node.show_iteration(0);
  co_return results;
}

template <class Result>
Protocol<std::vector<Result>> repeat_apart(Node& node, CopyPlan plan,
                                           const ProtocolStart<Result>& start) {
  std::vector<Result> results(plan.copies);
  const CopyFactory make = [&](std::uint32_t index) {
    return make_copy(ProtocolProgram<Result>(start),
                     [&results, index](auto& program, const Copy& /*copy*/) {
                       results[index] = std::move(program.result);
                     });
  };
  co_await run_copies(node, plan, make);
  co_return results;
}

}  // namespace detail

namespace side_by_side {

/// Runs one program for each copy, all at once and on all ports, whatever the plan's schedule. They
/// lie side by side, so this takes far less memory than copies of a protocol do.
template <NodeProgram Program>
Protocol<> run(Node& node, CopyPlan plan, std::vector<Program>& programs) {
  struct Group final : detail::CopyGroup {
    explicit Group(std::vector<Program>& given) : members(given) {}
    std::uint32_t size() const override { return static_cast<std::uint32_t>(members.size()); }
    void step(std::uint32_t place, Node& copy) override { members[place].step(copy); }
    std::vector<Program>& members;
  } group(programs);
  plan.copies = group.size();
  plan.schedule = Schedule::parallel;
  plan.induced = false;
  co_await detail::multiplex_group(node, plan, group);
}

}  // namespace side_by_side

/// Copies of one protocol on all ports, and their results in order.
template <class Result>
Protocol<std::vector<Result>> repeat(Node& node, CopyPlan plan,
                                     const ProtocolStart<Result>& start) {
  const bool is_in_turn = plan.schedule == Schedule::sequential && !plan.induced;
  return is_in_turn ? detail::repeat_in_turn(node, plan, start)
                    : detail::repeat_apart(node, plan, start);
}

}  // namespace lockstep
