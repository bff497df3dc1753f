#pragma once

#include "lockstep/cli/commands/commands.hpp"

namespace lockstep::detail {

/// Runs the command that the arguments name. Throws InputError on bad usage.
ExitStatus parse_and_run(int argc, char** argv, const CommandContext& context);

}  // namespace lockstep::detail
