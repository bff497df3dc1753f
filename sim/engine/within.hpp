#pragma once

#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep {

/// What the protocol `start(node)` returns.
template <class Start>
using ResultOfProtocol =
    decltype(std::declval<std::invoke_result_t<Start&, Node&>>().await_resume());

/// Runs `start(node)` as one step of a larger protocol. Its clock starts at 0, and its draws differ
/// from those of a step that begins in another round. Nodes that finish early wait, so that all go
/// on after exactly `rounds`. One that is not done by then is a ModelViolation.
template <class Start>
Protocol<ResultOfProtocol<Start>> within(Node& node, Round rounds, Start start) {
  using Result = ResultOfProtocol<Start>;
  const ProtocolStart<Result> erased = std::move(start);
  const Round begin = node.round();
  const std::uint64_t stream = detail::NodeAccess::role(node).stream;
  detail::RunLap<Result> lap(node, erased, rounds,
                             begin == 0 ? stream : detail::mix(stream, begin));
  Result result = co_await lap;
  co_await idle_until(node, begin + rounds);
  if (node.has_sent()) detail::throw_copy_overran(rounds);
  co_return result;
}

}  // namespace lockstep
