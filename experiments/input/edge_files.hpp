// Reads the files that name some of a graph's edges. All of it is the root's work.
#pragma once

#include <vector>

#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/graph/load/load_graph.hpp"

namespace lockstep::experiments {

/// A file beside the graph's: one that names some of its edges, or else a table.
struct SideFile {
  std::string setting;
  std::string path;
  /// Set for a table. It gives the content as plain CSV, which is what a run stores.
  std::string (*read_table)(const SideFile&, const Settings&) = nullptr;
};

}  // namespace lockstep::experiments

namespace lockstep::experiments::detail {

/// As arcs, under the file's own names. `settings` say how the graph's file was read.
NamedGraph read_edge_file(const SideFile& file, const Settings& settings);

/// The same edges between the graph's vertices, sorted. Throws InputError on an end that the graph
/// lacks.
std::vector<ListedEdge> edges_in(const LoadedGraph& graph, const SideFile& file,
                                 const NamedGraph& content, const Settings& settings);

/// The same, given the graph's vertex for each of the file's.
std::vector<ListedEdge> listed_edges(const LoadedGraph& graph, const NamedGraph& content,
                                     const std::function<VertexId(VertexId)>& in_graph,
                                     std::string_view cost_key);

/// Sorted, and in an undirected graph with the lower end first.
std::vector<ListedEdge> one_row_a_link(std::span<const ListedEdge> rows, bool directed);

/// Whether a further file's weights of this name are the graph's lengths. A price stands in for the
/// lengths of a graph that has none, but says nothing of another's.
bool are_lengths_like(std::string_view name, std::string_view graphs_name);

/// None unless the row has a plain number that is not negative.
std::optional<double> cost_in(const AttributeColumn& column, AttributeColumn::Row row);

/// Reads them all into `graph`.
void add_side_files(LoadedGraph& graph, const std::vector<SideFile>& files,
                    const Settings& settings);

}  // namespace lockstep::experiments::detail
