#include "lockstep/sim/engine/copies.hpp"

#include "lockstep/sim/engine/kept_edges.hpp"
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
  for (std::uint32_t index = plan.skipped; index < plan.copies; ++index) {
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

detail::LoopEntry enter_keeping_loop(const Node& node, std::uint32_t copies, Round rounds_each,
                                     KeptEdges& kept) {
  const IndexRange<Port> ports = node.ports();
  const auto save = [ports, &kept](std::uint32_t, std::uint32_t, ByteWriter& writer) {
    for (const Port port : ports) writer.plain(kept.arcs(port));
    return true;
  };
  const auto restore = [ports, &kept](ByteReader reader) {
    while (!reader.done()) {
      for (const Port port : ports) kept.add(port, reader.plain<std::uint8_t>());
    }
  };
  return detail::enter_loop(node, {copies, rounds_each, save, restore});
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

Protocol<> run_copies(Node& node, CopyPlan plan, const CopyFactory& make, KeptEdges& kept) {
  const Round each = plan.roll_call_rounds() + plan.rounds_each;
  detail::LoopEntry loop;
  if (plan.schedule == Schedule::sequential)
    loop = enter_keeping_loop(node, plan.copies, each, kept);
  plan.skipped = loop.skipped;
  co_await idle_until(node, node.round() + loop.skipped * each);
  co_await run_copies(node, plan, make);
}

}  // namespace lockstep
