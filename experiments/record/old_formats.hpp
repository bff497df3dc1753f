// All that only the files of formats 1 and 2 need.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"

namespace lockstep::experiments::detail {

/// Format 1 has no manifest. These are the files of a directory that show by their content, and by
/// a checksummed file beside them, that they belong to such a run or sweep.
std::vector<std::string> format_one_files(const std::filesystem::path& directory);

/// Adds the members that name the problem and give the verdict.
void upgrade_format_one(Json& summary, const Registry& registry);

/// Takes out of a summary of format 1 or 2 what a replay no longer states in the same way: they
/// gave theorems' bounds whatever the hypotheses, and the theorem's rounds whatever the schedule.
void drop_restated_figures(Json& summary);

/// Leaves a replay's result with the outputs that format 1 stored: whole numbers of vertices only.
void reduce_to_format_one(Result& result);

/// Whether a run with this summary may have stored more of the table than is written now.
bool runs_on_in_format_one(const Json& summary, std::string_view file_name);

/// Collective. None unless an earlier release began the sweep.
std::optional<int> format_of_old_sweep(const Communicator& ranks,
                                       const std::filesystem::path& directory);

/// Collective. A sweep goes on from the user's config, which names no format. If an earlier release
/// began the one in `directory`, this has `config` mean what it did then.
void keep_format_of_old_sweep(const Context& context, const std::filesystem::path& directory,
                              Config& config);

/// For a sweep that has done its runs, before it replaces its tables. Throws InputError if an
/// earlier release ran it on a graph that its files no longer give, since they are read by other
/// rules.
void require_graphs_of_old_sweep(const std::filesystem::path& directory);

}  // namespace lockstep::experiments::detail
