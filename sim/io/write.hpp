#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/graph/graph.hpp"
#include "lockstep/sim/io/vertex_names.hpp"

namespace lockstep {

/// Writes an edge list, CSV, TSV, GraphML, METIS or DOT file, gzipped if the path ends in ".gz".
/// "auto" goes by the extension. The file appears whole or not at all.
///
/// Throws InputError if the format cannot hold the edges, or the file cannot be written. Returns a
/// warning for each lesser thing that the format loses, such as isolated vertices or names.
std::vector<std::string> write_graph_file(const std::filesystem::path& path, const Graph& graph,
                                          const VertexNames& names,
                                          std::string_view format = "auto");

}  // namespace lockstep
