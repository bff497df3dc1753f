// Reads a run directory back, in one process. All throw InputError on a damaged one.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/graph/load/load_graph.hpp"

namespace lockstep::experiments::detail {

/// Discarded if the file is not JSON.
Json read_stored_json(const std::filesystem::path& file);

/// Says whether the run is missing, unfinished, damaged or of a newer format. It does not look at
/// the other files, and a replay, which makes them all again, need not.
Json read_summary(const Folder& folder, const Registry& registry);

/// The same, once every file has been found to be as it was written, and to agree with the digests.
Json read_checked_summary(const Folder& folder, const Registry& registry);

/// Gives `visit` each row of a CSV file under the header, and returns the header.
std::vector<std::string> read_rows(const std::filesystem::path& file, std::size_t least_fields,
                                   const std::function<void(const Fields&)>& visit);

NamedGraph read_stored_graph(const std::filesystem::path& directory);
/// The file or the generator that the graph came from.
std::string stored_graph_spec(const std::filesystem::path& directory, const Registry& registry);
/// Those of a generated graph, which a record does not hold. Empty for any other.
Attributes generated_attributes_of(const std::filesystem::path& directory,
                                   const Registry& registry);
/// read_stored_graph as a collective call, for a run.
LoadedGraph load_stored_graph(const Communicator& ranks, const std::filesystem::path& directory,
                              PartitionMethod method = PartitionMethod::block);

/// The edges that the run chose. None if its output is not a subgraph.
std::optional<Graph> read_stored_subgraph(const Folder& folder, const Problem* problem,
                                          const NamedGraph& stored);

/// The content of inputs.csv, or "" if the run's settings give nodes no inputs.
std::string read_stored_inputs(const Folder& folder, const Settings& settings);

/// An entry of LoadedGraph::edge_sets as a stored file's text, and read back from that file.
std::string edge_set_text(const std::vector<ListedEdge>& edges, const VertexNames& names);
std::vector<ListedEdge> read_stored_edge_set(const Folder& folder, const SideFile& file,
                                             const VertexNames& names);
std::string read_stored_side_table(const Folder& folder, const SideFile& file);
void add_stored_side_files(LoadedGraph& graph, const Folder& folder,
                           const std::vector<SideFile>& files);

void require_file(const std::filesystem::path& file);

}  // namespace lockstep::experiments::detail
