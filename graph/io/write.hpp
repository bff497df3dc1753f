#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/graph.hpp"
#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep {

/// Writes an edge list, CSV, TSV, GraphML, GEXF, GML, node-link JSON, GeoJSON, METIS or DOT file,
/// gzipped if the path ends in ".gz". "auto" goes by the extension, and refuses one of a format
/// that is not written. The file appears whole or not at all.
///
/// Throws InputError if the format cannot hold the edges, or the file cannot be written. Returns a
/// warning for each lesser thing that the format loses, such as isolated vertices or names.
std::vector<std::string> write_graph_file(const std::filesystem::path& path, const Graph& graph,
                                          const VertexNames& names,
                                          std::string_view format = "auto");

/// The same, with the attributes of the graph, and of those vertices and edges that it has. They
/// may be the attributes of a graph with more edges. Warns of those that the format drops.
std::vector<std::string> write_graph_file(const std::filesystem::path& path, const Graph& graph,
                                          const VertexNames& names, const Attributes& attributes,
                                          std::string_view format = "auto");

/// Throws the InputError that `write_graph_file` would for this format, before any work is done.
void require_writable_format(const std::filesystem::path& path, std::string_view format = "auto");

}  // namespace lockstep
