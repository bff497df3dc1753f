// The runs of a sweep, and their rows of results.csv. A row is kept packed, in a few hundred bytes.
#pragma once

#include <set>
#include <string_view>

#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/sweep/plan.hpp"

namespace lockstep::experiments::detail {

/// "ok", "invalid", "stalled", "unchecked" or "failed". `result` is a run's summary, or
/// {"error": message}.
std::string_view status_of(const Json& result);

/// What the rows of many runs have in common.
struct RowLayout {
  std::vector<std::string> columns;
  /// The columns that are measured. None for a run that failed.
  std::vector<std::string> figures{};
  /// Of those, the ones that mean something even where the output is wrong: counts do, and so does
  /// what faults did, but sizes do not.
  std::set<std::string> regardless{};
  /// The expression that says how good the output is, or "".
  std::string quality{};

  friend auto operator<=>(const RowLayout&, const RowLayout&) = default;
};

struct SweptRun {
  PlannedRun planned;
  /// Null until it has finished.
  const RowLayout* layout = nullptr;
  std::string_view status{};
  /// False unless the plan judges runs.
  bool success = false;
  std::vector<std::uint8_t> packed_cells{};
};

struct SweptPoint {
  Values values;
  /// Places in RunTable::runs, in the order of the seeds.
  std::vector<std::uint32_t> runs{};
};

class RunTable {
 public:
  RunTable(const SweepPlan& plan, const Registry& registry) : plan_(plan), registry_(registry) {}
  RunTable(const RunTable&) = delete;
  RunTable& operator=(const RunTable&) = delete;

  const std::vector<SweptPoint>& points() const { return points_; }
  const std::vector<SweptRun>& runs() const { return runs_; }

  std::uint32_t add_point(Values values);
  void add_run(PlannedRun planned);
  Settings settings_of(std::size_t run) const;
  /// `result` is the run's summary, or {"error": message}.
  void finish(std::size_t run, const Settings& settings, const Json& result);

  /// Of a finished run, by column.
  Json row(std::size_t run) const;
  /// Every column that a finished run has, with `error` last.
  std::vector<std::string> columns() const;
  /// Throws InputError on a name that is a column of none of the runs that finished.
  void require_columns(const std::vector<std::string>& names) const;

 private:
  const SweepPlan& plan_;
  const Registry& registry_;
  std::vector<SweptPoint> points_;
  std::vector<SweptRun> runs_;
  std::set<RowLayout> layouts_;
};

/// Whether it has the rounds of a phase. A run that lacks the column had none.
bool is_phase_column(std::string_view column);

/// The cells as an object by column.
Json row_from(const Json& columns, Json cells);

std::vector<std::string> keys_of(const Json& object);

/// Appends those of `more` that `columns` lacks.
void add_missing(std::vector<std::string>& columns, const std::vector<std::string>& more);

}  // namespace lockstep::experiments::detail
