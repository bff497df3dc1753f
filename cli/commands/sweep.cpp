#include <fmt/core.h>

#include <algorithm>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/cli/sweep/dispatch.hpp"
#include "lockstep/cli/sweep/results.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

ExitStatus print_sweep(const SweepOutcome& outcome, const Json& analysis) {
  auto status = ExitStatus::success;
  std::size_t ok = 0;
  for (std::size_t run = 0; run < outcome.results.size(); ++run) {
    const std::string_view verdict = status_of(outcome.results[run]);
    if (verdict == "ok") {
      ++ok;
      continue;
    }
    fmt::print(stderr, "run {}: {} {}\n", run + 1, verdict,
               outcome.results[run].value("error", ""));
    status = std::max(status, verdict == "invalid" ? ExitStatus::rejected : ExitStatus::failure);
  }
  fmt::print("{} runs: {} ok, {} not; {} taken from an earlier start\n", outcome.results.size(), ok,
             outcome.results.size() - ok, outcome.reused);
  for (const Json& curve : analysis.at("curves")) {
    if (curve.at("fits").empty()) continue;
    const std::string series = curve.at("series");
    fmt::print("{}{} = {}\n    {}\n", curve.at("quantity").get<std::string>(),
               series.empty() ? "" : " [" + series + "]",
               curve["fits"][0].at("formula").get<std::string>(),
               curve.at("conclusion").get<std::string>());
  }
  return status;
}

}  // namespace

ExitStatus sweep_command(const CommandContext& context, const Arguments& arguments) {
  namespace fs = std::filesystem;
  const Communicator& ranks = context.ranks;
  Config config = read_run_config(ranks, arguments.path);
  config.override_with(arguments.overrides);
  // The same directory each time, so that starting again carries on.
  const fs::path out = config.take("out").value_or("runs" / fs::path(arguments.path).stem());
  const SweepPlan plan = plan_sweep(std::move(config), context.registry);

  std::optional<DirectoryLock> lock;
  JobStore journal;
  ranks.on_root([&] {
    lock.emplace(out);
    if (!fs::is_empty(out) && !fs::exists(out / sweep_file::journal)) {
      throw InputError(
          fmt::format("{} already exists and holds no sweep; choose another --out", out.string()));
    }
    for (const auto stale :
         {sweep_file::analysis, sweep_file::results, sweep_file::fits, run_file::report}) {
      fs::remove(out / stale);
    }
    journal = JobStore::open_to_extend(out / sweep_file::journal);
  });
  const SweepOutcome outcome = perform_sweep(context, plan, journal);

  auto status = ExitStatus::success;
  ranks.on_root([&] {
    journal.sync();
    status = print_sweep(outcome, write_sweep_files(out, plan, outcome.results));
    fmt::print("stored in {}: results.csv, fits.csv, report.html\n", out.string());
  });
  return static_cast<ExitStatus>(ranks.max(static_cast<std::uint64_t>(status)));
}

}  // namespace lockstep::detail
