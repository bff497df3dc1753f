#include "lockstep/sim/engine/copies.hpp"

#include "lockstep/sim/engine/multiplexer.hpp"

namespace lockstep {
namespace {

using detail::NodeAccess;

/// Lends the node to a copy that began at `start`. Returns when that wants to wake, on its own
/// clock.
Round step_in_place(Node& node, Copy& copy, Round start, std::uint64_t stream) {
  const detail::StepContext& outer = NodeAccess::context(node);
  const NodeAccess::Role outer_role = NodeAccess::role(node);
  NodeAccess::set_role(node, {outer_role.origin + start, stream});
  NodeAccess::wake_next_round(node);
  if (copy.vertex_count) {
    detail::StepContext inner = outer;
    inner.shape.vertices = *copy.vertex_count;
    NodeAccess::set_context(node, inner);
    copy.step(node);
    NodeAccess::set_context(node, outer);
  } else {
    copy.step(node);
  }
  const Round wake_at = node.wake_time();
  NodeAccess::set_role(node, outer_role);
  return wake_at;
}

/// One copy at a time on all ports can use the node's own slots.
Protocol<> run_in_turn(Node& node, CopyPlan plan, const CopyFactory& make) {
  for (std::uint32_t index = 0; index < plan.copies; ++index) {
    const Round start = node.round();
    node.show_iteration(index + 1);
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
    if (copy || node.has_sent()) detail::throw_copy_overran(plan.rounds_each);
    NodeAccess::wake_next_round(node);
  }
  node.show_iteration(0);
}

}  // namespace

std::uint64_t detail::copy_stream(const Node& outer, const CopyPlan& plan, std::uint32_t index) {
  return mix(stream_base(outer, plan), index);
}

std::uint64_t detail::stream_base(const Node& outer, const CopyPlan& plan) {
  return NodeAccess::role(outer).stream ^ hash64(bytes_of(plan.purpose));
}

Protocol<> run_copies(Node& node, CopyPlan plan, const CopyFactory& make) {
  const bool needs_own_slots = plan.schedule == Schedule::parallel || plan.induced;
  return needs_own_slots ? detail::multiplex(node, plan, make) : run_in_turn(node, plan, make);
}

}  // namespace lockstep
