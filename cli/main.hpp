#pragma once

#include "lockstep/experiments/algorithm/registry.hpp"

namespace lockstep {

/// The whole `lockstep` command, over the given algorithms. Returns the exit status: 0 done and
/// valid, 1 an invalid output or a replay that differs, 2 bad usage or input, 3 anything else.
int run_command_line(int argc, char** argv, const Registry& registry);

}  // namespace lockstep
