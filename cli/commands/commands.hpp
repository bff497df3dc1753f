// Every command runs on all ranks. Only the root touches files or prints.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "lockstep/algorithms/experiment/registry.hpp"
#include "lockstep/cli/config/config.hpp"
#include "lockstep/sim/transport/communicator.hpp"

namespace lockstep::detail {

enum class ExitStatus : std::uint8_t { success = 0, rejected = 1, bad_input = 2, failure = 3 };

struct CommandContext {
  const Communicator& ranks;
  const Registry& registry;
};

/// What the command line gave. Each command reads the part that it has options for.
struct Arguments {
  /// A config file, or a run directory.
  std::string path;
  /// The flags and --set, which override a config file.
  Config overrides;
  std::string spanner_file;
  std::optional<std::string> vertex;
  bool resume = false;
  bool force = false;
  bool recompute = false;
  bool json = false;
};

ExitStatus run_command(const CommandContext& context, const Arguments& arguments);
ExitStatus replay_command(const CommandContext& context, const Arguments& arguments);
ExitStatus sweep_command(const CommandContext& context, const Arguments& arguments);
ExitStatus report_command(const CommandContext& context, const Arguments& arguments);
ExitStatus verify_command(const CommandContext& context, const Arguments& arguments);
ExitStatus lp_command(const CommandContext& context, const Arguments& arguments);
ExitStatus info_command(const CommandContext& context, const Arguments& arguments);
ExitStatus generate_command(const CommandContext& context, const Arguments& arguments);
ExitStatus algorithms_command(const CommandContext& context, const Arguments& arguments);

}  // namespace lockstep::detail
