// A run that was made for its links, and what a planner gets of it besides a spanner's figures.
#pragma once

#include "lockstep/experiments/algorithm/problem.hpp"

namespace lockstep::detail {

inline constexpr std::string_view plan_file = "plan.csv";
inline constexpr std::string_view curve_file = "curve.csv";

/// For an algorithm that chooses links: whether lengths, prices, existing links or a plan count.
bool is_design(const LoadedGraph& graph, const experiments::Result& result);

/// On the root: the member `design` of a spanner's figures.
experiments::Json design_figures(const LoadedGraph& graph, const experiments::Result& result);

/// Those of the spanner with these figures, if it is a design.
std::vector<experiments::Line> describe_design(const experiments::Json& spanner);

/// Collective: those files that the design's figures name.
std::map<std::string, std::string> design_tables(const LoadedGraph& graph,
                                                 const experiments::Result& result);

/// For the page of the run in `directory`: the rows of its plan, and the pairs that count.
void add_design_data(const std::filesystem::path& directory, const NamedGraph& stored,
                     experiments::Json& data);

}  // namespace lockstep::detail
