#include <fmt/core.h>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/cli/report/run_report.hpp"
#include "lockstep/cli/sweep/results.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {

ExitStatus report_command(const CommandContext& context, const Arguments& arguments) {
  context.ranks.on_root([&] {
    const std::filesystem::path directory = arguments.path;
    try {
      if (std::filesystem::exists(directory / sweep_file::journal)) {
        write_sweep_report(directory);
      } else {
        write_run_report(directory, read_summary(directory));
      }
    } catch (const Json::exception& error) {
      throw InputError(
          fmt::format("the record in {} is damaged: {}", arguments.path, error.what()));
    }
    fmt::print("wrote {}\n", (directory / run_file::report).string());
  });
  return ExitStatus::success;
}

}  // namespace lockstep::detail
