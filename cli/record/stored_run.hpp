// Reads a run directory's files back, in one process. All throw InputError on a damaged one.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/load/load_graph.hpp"

namespace lockstep::detail {

using Fields = std::vector<std::string_view>;

/// Gives `visit` each row of a CSV file under the header, and returns the header.
std::vector<std::string> read_rows(const std::filesystem::path& file, std::size_t least_fields,
                                   const std::function<void(const Fields&)>& visit);

NamedGraph read_stored_graph(const std::filesystem::path& directory);
EdgeSet read_stored_spanner(const std::filesystem::path& directory, const NamedGraph& stored);

}  // namespace lockstep::detail
