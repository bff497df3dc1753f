// Each command is one call into a library, made on all ranks, and the root printing its result.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"

namespace lockstep::detail {

enum class ExitStatus : std::uint8_t {
  success = 0,
  rejected = 1,
  bad_input = 2,
  failure = 3,
  interrupted = 130
};

/// What the command line gave. Each command reads the part that it has options for.
struct Invocation {
  const Registry& registry;
  experiments::Context context;
  /// A config file, or a run directory.
  std::string path{};
  /// The flags and --set, which override a config file.
  experiments::Config settings{};
  std::string spanner_file{};
  std::string default_out{};
  std::optional<std::string> vertex{};
  std::optional<std::uint64_t> row{};
  bool resume = false;
  bool force = false;
  bool recompute = false;
  bool json = false;
  bool cone = false;
  bool check = false;
};

ExitStatus run_command(const Invocation& given);
ExitStatus replay_command(const Invocation& given);
ExitStatus sweep_command(const Invocation& given);
ExitStatus report_command(const Invocation& given);
ExitStatus verify_command(const Invocation& given);
ExitStatus audit_command(const Invocation& given);
ExitStatus lp_command(const Invocation& given);
ExitStatus info_command(const Invocation& given);
ExitStatus generate_command(const Invocation& given);
ExitStatus algorithms_command(const Invocation& given);

}  // namespace lockstep::detail
