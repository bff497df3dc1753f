// From a sweep's finished runs to its curves, charts and tables.
#pragma once

#include <functional>

#include "lockstep/experiments/sweep/search.hpp"

namespace lockstep::experiments::detail {

struct Analysis {
  /// The content of sweep.json, without the rows of the runs.
  Json content;
  /// A row for each point, or for each search, with the figures that have charts.
  std::string main_table_in_latex;
};

Analysis analyse(const SweepPlan& plan, const Registry& registry, const RunTable& table,
                 const std::vector<Searched>& searches);

/// How the runs ended, and what they were of. `faulty` counts those that make the sweep fail, and
/// `first_faulty` has the first few.
Json overview_of(std::size_t runs, const std::function<Json(std::size_t)>& row_of);

}  // namespace lockstep::experiments::detail
