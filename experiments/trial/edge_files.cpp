#include "lockstep/experiments/trial/edge_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "lockstep/experiments/trial/general_settings.hpp"
#include "lockstep/sim/io/labels.hpp"
#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/io/vertex_matching.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::string_view plain_table_advice =
    "give it as a table headed source,target that names the vertices as vertices.csv does";

std::vector<VertexId> graph_vertices(const LoadedGraph& graph, const EdgeFile& file,
                                     const NamedGraph& content) {
  const auto match = [&](MatchBy by) {
    return match_vertices(graph.names, graph.attributes, content.names, content.attributes, by)
        .graph_vertex;
  };
  std::vector<VertexId> by_ids = match(MatchBy::ids);
  if (content.attributes.vertices.empty() &&
      std::ranges::count(by_ids, VertexMatching::unmatched) == 0) {
    return by_ids;
  }
  try {
    return match(MatchBy::automatic);
  } catch (const InputError&) {
    throw InputError(
        fmt::format("{}: the vertices of {} match the graph's in more than one way; {}",
                    file.setting, file.path, plain_table_advice));
  }
}

}  // namespace

NamedGraph read_edge_file(const EdgeFile& file, const Settings& settings) {
  const GraphSource plain{.spec = file.path,
                          .direction = Direction::directed,
                          .unweighted = true,
                          .may_be_empty = true};
  // It is often the graph's own file with rows left out.
  GraphSource alike = plain;
  alike.name_key = general_value(settings, "name_key");
  if (const std::string key = general_value(settings, "source_key");
      !lockstep::detail::parse_unsigned(key)) {
    alike.source_key = key;
    alike.target_key = general_value(settings, "target_key");
  }
  if (std::error_code absent; std::filesystem::is_regular_file(file.path, absent)) {
    try {
      return load_named_graph(alike);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the file has other columns.
    }
  }
  try {
    return load_named_graph(plain);
  } catch (const InputError& error) {
    // A reader's advice names settings, which would apply to the graph's file.
    const std::string_view message = error.what();
    const std::size_t advice = message.find("--");
    if (advice == message.npos) throw InputError(fmt::format("{}: {}", file.setting, message));
    throw InputError(fmt::format("{}: {}; {}", file.setting,
                                 message.substr(0, message.find_last_of(";:", advice)),
                                 plain_table_advice));
  }
}

std::vector<Edge> edges_in(const LoadedGraph& graph, const EdgeFile& file,
                           const NamedGraph& content) {
  const std::vector<VertexId> matched = graph_vertices(graph, file, content);
  const auto in_graph = [&](VertexId vertex) {
    if (matched[vertex] != VertexMatching::unmatched) return matched[vertex];
    throw InputError(fmt::format("{}: {} has the vertex {}, which is not in the graph",
                                 file.setting, file.path,
                                 labelled_name(content.names, content.attributes, vertex)));
  };
  std::vector<Edge> edges;
  for (const WeightedEdge& edge : content.graph.edges()) {
    Edge& ends = edges.emplace_back(Edge{in_graph(edge.source), in_graph(edge.target)});
    if (!graph.shard.shape().directed && ends.source > ends.target)
      std::swap(ends.source, ends.target);
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

void add_edge_sets(LoadedGraph& graph, const std::vector<EdgeFile>& files,
                   const Settings& settings) {
  for (const EdgeFile& file : files) {
    graph.edge_sets[file.setting] = edges_in(graph, file, read_edge_file(file, settings));
  }
}

}  // namespace lockstep::experiments::detail
