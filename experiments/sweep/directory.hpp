// A sweep's directory while its runs are made.
#pragma once

#include <set>

#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/sweep/rows.hpp"
#include "lockstep/sim/jobs/job_store.hpp"

namespace lockstep::experiments::detail {

/// On the root.
class SweepDirectory {
 public:
  /// Locks it. Throws InputError if it holds anything but a sweep.
  SweepDirectory(const std::filesystem::path& path, TextSink on_note);

  Folder& folder() { return folder_; }
  lockstep::detail::JobStore& journal() { return journal_; }

  /// Copies the files that the run reads, so that its row can be replayed anywhere.
  void keep_inputs(const Registry& registry, const Settings& settings);

  /// Writes the rows of the `finished` runs, unless that was done a moment ago.
  void update_results(const RunTable& table, std::size_t finished);
  /// The same at once.
  void write_results_so_far(const RunTable& table);

 private:
  Folder folder_;
  lockstep::detail::JobStore journal_;
  std::set<std::string> inputs_;
  lockstep::detail::Stopwatch clock_;
  double next_update_ = 0;
  std::size_t rows_written_ = 0;
};

/// The name of a sweep's copy of the file that its settings call `path`.
std::string input_copy_name(std::string_view path);

/// A line of CSV from an array. Null is an empty cell.
std::string csv_row(const Json& cells);

/// The row's cells in the order of these columns, with null for those that it lacks.
Json cells_of(Json row, const std::vector<std::string>& columns);

/// The finished runs, in their order.
void write_results(Folder& folder, std::string_view name, const RunTable& table);

}  // namespace lockstep::experiments::detail
