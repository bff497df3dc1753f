#pragma once

#include <string>

#include "lockstep/sim/engine/copies.hpp"
#include "lockstep/sim/engine/within.hpp"

namespace lockstep::toolkit {

/// Runs so many independent copies of the protocol `start(copy)`, and gives their results. Each has
/// `rounds_each` rounds. The draws depend on the round of the call, and not on the schedule.
/// A copy must leave nothing behind but its result, since a resumed run may skip it.
template <class Start>
Protocol<std::vector<ResultOfProtocol<Start>>> repeat(Node& node, std::uint32_t copies,
                                                      Round rounds_each, Schedule schedule,
                                                      Start start) {
  const ProtocolStart<ResultOfProtocol<Start>> erased = std::move(start);
  const std::string purpose = std::to_string(node.round());
  const CopyPlan plan{.copies = copies,
                      .schedule = schedule,
                      .rounds_each = rounds_each,
                      .purpose = purpose,
                      .only_results_count = true};
  co_return co_await lockstep::repeat(node, plan, erased);
}

}  // namespace lockstep::toolkit
