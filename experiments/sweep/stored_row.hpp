// One row of a stored sweep, as the run that it stands for.
#pragma once

#include <filesystem>
#include <string>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"

namespace lockstep::experiments::detail {

struct StoredRow {
  /// With the sweep's own copies of the files, where it has them.
  Config config;
  std::string status;
  std::string digest;
  /// Whether results.csv is as the sweep wrote it.
  bool is_unchanged = true;
};

/// Collective. It is read from results.csv, which has a column for every key of the config. So the
/// sweep need not have finished.
StoredRow read_row(const Context& context, const std::filesystem::path& directory,
                   std::uint64_t row);

}  // namespace lockstep::experiments::detail
