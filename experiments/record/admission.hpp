// Whether a new run may go into a directory.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "lockstep/experiments/algorithm/problem.hpp"
#include "lockstep/experiments/record/folder.hpp"

namespace lockstep::experiments::detail {

struct Admission {
  /// Whether a run that is there may be replaced.
  bool force = false;
  /// Whether other files may be there. They may with `force` too.
  bool beside_others = false;
  /// The files that the run reads.
  std::vector<std::filesystem::path> inputs{};
  const Problem* problem = nullptr;
  /// The run's files beyond the usual ones.
  std::vector<std::string> further_files{};
};

/// Throws InputError, with advice that fits what is there, unless the run can be written without
/// touching a file of the user's or an input.
void admit_run(const Folder& folder, const Admission& admission);

/// Whether it holds a run or a sweep, finished or not.
bool holds_record(const Folder& folder);

/// Where a run is made that is to replace that record. Throws InputError if a link or a file has
/// the name.
std::filesystem::path replacement_path(const Folder& folder);

/// Makes "runs/<stem>", or the first of "runs/<stem>-2", ... that no one else has made.
std::filesystem::path claim_directory(std::string_view stem);

}  // namespace lockstep::experiments::detail
