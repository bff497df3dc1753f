// What the root prints. Results go to standard output, and remarks to standard error.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/record/summary.hpp"

namespace lockstep::detail {

/// With separators between thousands.
std::string grouped(std::uint64_t number);

void print_note(std::string_view text);

/// Collective: loads the graph of `settings`, and tells the user what was dropped or doubtful.
LoadedGraph load_and_remark(const Communicator& ranks, const Settings& settings);

void print_summary(const Json& summary);

/// One line from describe_verdict's JSON.
std::string verdict_text(const Json& verdict);

ExitStatus exit_status(const Verdict& verdict);

}  // namespace lockstep::detail
