#pragma once

#include "lockstep/cli/commands.hpp"

namespace lockstep::detail {

/// Runs the command that the arguments name. Throws InputError on bad usage.
ExitStatus parse_and_run(int argc, char** argv, const Registry& registry,
                         const Communicator& ranks);

}  // namespace lockstep::detail
