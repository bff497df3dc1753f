// Runs an algorithm, checks its output, and stores the run in a directory.
#pragma once

#include <filesystem>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments {

struct RunRequest {
  /// These override the file's. Either may have `out`, the run directory.
  Config settings{};
  std::filesystem::path config_file{};
  /// Finish the run in `out`, or begin it if there is none.
  bool resume = false;
  /// Replace the run in `out`, once this one has finished.
  bool force = false;
  /// The directory if `out` is not set. By default a new one under runs/.
  std::filesystem::path default_out{};
  /// Look for mistakes in the node program: run it twice, in two orders of the nodes, and check
  /// every step. Throws ModelViolation, with the vertex and the round, on the first.
  bool check = false;
  /// In place of Context::code_identity, where that is costly and seldom needed. A resumed run
  /// skips only iterations that the same code has finished.
  std::function<std::string()> identify_code{};
};

/// The same on every rank.
struct RunRecord {
  std::filesystem::path directory;
  /// The content of summary.json.
  Json summary;
  /// The run was resumed, and had nothing left to do.
  bool was_finished = false;
};

/// The user stopped the search. The run can be resumed, and the message says where the best valid
/// result so far is.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

RunRecord run(const Context& context, const RunRequest& request);

/// A finished run, once its files have been checked.
RunRecord load(const Context& context, const std::filesystem::path& directory);

}  // namespace lockstep::experiments
