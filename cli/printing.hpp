// The libraries' results as text.
#pragma once

#include "lockstep/algorithms/calls/verify_file.hpp"
#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/experiments/replay.hpp"

namespace lockstep::detail {

/// `problem` may be null.
void print_summary(const experiments::Json& summary, const experiments::Problem* problem);
void print_replay(const experiments::Replay& replay, const std::optional<std::string>& vertex,
                  std::optional<std::uint64_t> row);
void print_verdict(const spanners::FileVerdict& found);
void print_audit(const experiments::Json& audit);
void print_lp(const experiments::Json& solution);
void print_graph(const experiments::Json& graph);
void print_algorithms(const Registry& registry);

}  // namespace lockstep::detail
