// Runs every combination of a config's lists, or searches one setting, and fits growth laws.
#pragma once

#include <filesystem>
#include <vector>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/sweep/code_identity.hpp"

namespace lockstep::experiments {

struct SweepRequest {
  /// These override the file's. Either may have `out`, where results go and are carried on from.
  Config settings{};
  std::filesystem::path config_file{};
  /// The directory if `out` is not set. By default the config's name under runs/.
  std::filesystem::path default_out{};
  /// Without them the memory stays small, and the runs' rows are in the files only.
  bool returns_rows = true;
};

/// The same on every rank.
struct SweepRecord {
  std::filesystem::path directory;
  /// The content of sweep.json: the table of runs, an "overview" of them, the "curves" with their
  /// fits, the "charts", and where they apply the tables "rates", "thresholds" and "differences".
  Json analysis;
  /// How many runs an earlier start had finished.
  std::size_t reused = 0;
};

SweepRecord sweep(const Context& context, const SweepRequest& request);

/// The rows of one of the analysis's tables, or of the analysis itself, as objects by column.
std::vector<Json> rows_of(const Json& table);

}  // namespace lockstep::experiments
