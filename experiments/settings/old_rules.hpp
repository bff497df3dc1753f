// How a run of format 1 or 2 differs from a new one, besides its defaults. It replays and resumes
// under these rules, so that it keeps its meaning. None of them holds for a new run.
#pragma once

#include <optional>

namespace lockstep {

struct OldRules {
  /// Unless they are distances between places, weights are costs at stretch 2. Nothing is asked.
  bool costs_at_stretch_two = false;
  /// Searches allow a sum of lengths no rounding error.
  bool searches_without_tolerance = false;
  /// A verdict does not say "in hops" where the graph was read without weights.
  bool silent_on_unused_numbers = false;
  /// A refinement hands each node all its edges, whichever end chose them.
  bool refines_from_all_edges = false;
  /// A call of decide() counts, whatever becomes of the output.
  bool trusts_decisions = false;
  /// Python programs send values, and draw random numbers, as they did then.
  bool old_python_values = false;
  /// The lengths and repeated rows of a `keep` file are passed over.
  bool edge_files_have_only_ends = false;
  /// Each of very many points is joined only to its nearest.
  bool limits_neighbours_of_many_points = false;
  /// The run's files may be read otherwise today, so its own copy of the graph counts.
  bool files_were_read_otherwise = false;
  /// A directed subgraph's table has no column `directed`.
  bool omits_directed_column = false;

  /// `format` is none for a new run.
  static OldRules of(std::optional<int> format) {
    if (!format || *format >= 3) return {};
    return {true, true, true, true, true, true, true, true, true, true};
  }
};

}  // namespace lockstep
