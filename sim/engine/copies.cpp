#include "lockstep/sim/engine/copies.hpp"

#include <fmt/format.h>

#include "lockstep/sim/engine/multiplexer.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep {
namespace {

using detail::NodeAccess;

/// Lends the node to a copy that began at `start`. Returns when that wants to wake, on its own
/// clock.
Round step_in_place(Node& node, Copy& copy, Round start, std::uint64_t stream) {
  const detail::StepContext& outer = NodeAccess::context(node);
  detail::StepContext inner = outer;
  inner.round -= start;
  inner.copy = stream;
  inner.shape.vertices = copy.vertex_count.value_or(outer.shape.vertices);
  if (inner.round == 0) inner.incoming = {};
  NodeAccess::set_context(node, inner);
  NodeAccess::wake_at(node, inner.round + 1);
  copy.step(node);
  NodeAccess::set_context(node, outer);
  return NodeAccess::outcome(node).wake_at;
}

/// One copy at a time on all ports can use the node's own slots.
Protocol<> run_in_turn(Node& node, CopyPlan plan, const CopyFactory& make) {
  for (std::uint32_t index = 0; index < plan.copies; ++index) {
    const Round start = node.round();
    const std::uint64_t stream = detail::copy_stream(node, plan, index);
    std::unique_ptr<Copy> copy = make(index);
    for (Round wake_at = copy ? 0 : detail::halted;;) {
      const Round now = node.round() - start;
      // Before the end, only the copy's own alarm or its mail can have woken the node.
      if (copy && (now < plan.rounds_each || wake_at == now || wake_at == detail::after_jobs ||
                   !node.inbox().empty())) {
        wake_at = step_in_place(node, *copy, start, stream);
        if (wake_at == detail::halted) std::exchange(copy, nullptr)->finish();
      }
      if (wake_at == detail::after_jobs) {
        co_await detail::EndStep();
      } else if (now < plan.rounds_each) {
        co_await next_message(node, start + std::min(wake_at, plan.rounds_each));
      } else {
        break;
      }
    }
    const detail::StepOutcome& last = NodeAccess::outcome(node);
    if (copy || last.broadcast || last.sends != 0) detail::throw_copy_overran(plan);
    NodeAccess::wake_at(node, node.round() + 1);
  }
}

}  // namespace

std::uint64_t detail::copy_stream(const Node& outer, const CopyPlan& plan, std::uint32_t index) {
  return mix(NodeAccess::context(outer).copy ^ hash64(bytes_of(plan.purpose)), index);
}

void detail::throw_copy_overran(const CopyPlan& plan) {
  throw ModelViolation(fmt::format(
      "a copy of a protocol is still at work after the {} rounds that were declared for it",
      plan.rounds_each));
}

Protocol<> run_copies(Node& node, CopyPlan plan, const CopyFactory& make) {
  const bool needs_own_slots = plan.schedule == Schedule::parallel || plan.induced;
  return needs_own_slots ? detail::multiplex(node, plan, make) : run_in_turn(node, plan, make);
}

}  // namespace lockstep
