#include "lockstep/experiments/input/edge_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/vertex_matching.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::string_view plain_table_advice =
    "give it as a table headed source,target that names the vertices as vertices.csv does";

std::vector<VertexId> graph_vertices(const LoadedGraph& graph, const SideFile& file,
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

bool are_lengths_like(std::string_view name, std::string_view graphs_name) {
  using lockstep::detail::equal_but_for_case;
  return name.empty() || equal_but_for_case(name, "weight") ||
         equal_but_for_case(name, graphs_name) || lockstep::detail::names_a_length(name);
}

NamedGraph read_edge_file(const SideFile& file, const Settings& settings) {
  const bool has_only_ends = settings.old_rules().edge_files_have_only_ends;
  const GraphSource plain{
      .spec = file.path,
      .direction = Direction::directed,
      .unweighted = has_only_ends || settings.flag("unweighted"),
      .may_be_empty = true,
      .cost_key = has_only_ends ? "" : settings.text("cost_key"),
      .parallel_links = has_only_ends ? ParallelLinks::merge : ParallelLinks::keep};
  // It is often the graph's own file with rows left out.
  GraphSource alike = plain;
  const GraphSource of_graph = graph_source(settings);
  alike.encoding = of_graph.encoding;
  alike.header = of_graph.header;
  alike.decimal_mark = of_graph.decimal_mark;
  alike.spelling = of_graph.spelling;
  alike.name_key = settings.text("name_key");
  alike.weight_key = settings.text("weight_key");
  if (const std::string& key = settings.text("source_key");
      !lockstep::detail::parse_unsigned(key)) {
    alike.source_key = key;
    alike.target_key = settings.text("target_key");
  }
  if (std::error_code absent; std::filesystem::is_regular_file(file.path, absent)) {
    for (const std::string& weight_key : {alike.weight_key, std::string()}) {
      try {
        alike.weight_key = weight_key;
        return load_named_graph(alike);
      } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the file has other columns.
      }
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

std::optional<double> cost_in(const AttributeColumn& column, AttributeColumn::Row row) {
  const std::string_view text = lockstep::detail::trim(column.value(row).value_or(""));
  // A comma before three digits may group thousands.
  if (text.size() >= 5 && text[text.size() - 4] == ',' && text[0] != '0') return std::nullopt;
  const double cost = lockstep::detail::parse_real_or_comma(text).value_or(-1);
  // Adding zero turns -0 into 0.
  return std::isfinite(cost) && cost >= 0 ? std::optional(cost + 0.0) : std::nullopt;
}

std::vector<ListedEdge> one_row_a_link(std::span<const ListedEdge> rows, bool directed) {
  std::array<std::vector<ListedEdge>, 2> by_direction;
  for (ListedEdge row : rows) {
    const bool is_reversed = !directed && row.ends.source > row.ends.target;
    if (is_reversed) std::swap(row.ends.source, row.ends.target);
    by_direction[is_reversed ? 1 : 0].push_back(row);
  }
  auto& [edges, reversed] = by_direction;
  for (auto& part : by_direction) std::ranges::sort(part);
  // Otherwise the rows list each link from both its ends.
  if (edges != reversed) edges.insert(edges.end(), reversed.begin(), reversed.end());
  std::ranges::sort(edges);
  return edges;
}

std::vector<ListedEdge> listed_edges(const LoadedGraph& graph, const NamedGraph& content,
                                     const std::function<VertexId(VertexId)>& in_graph,
                                     std::string_view cost_key) {
  const bool has_lengths =
      graph.shard.shape().weighted && content.graph.weighted() &&
      are_lengths_like(content.attributes.weight_name, graph.attributes.weight_name);
  const AttributeColumn* costs = find_attribute(content.attributes.edges, cost_key);
  std::vector<ListedEdge> rows;
  for (EdgeIndex index = 0; index < content.graph.edge_count(); ++index) {
    const auto [source, target, weight] = content.graph.edge(index);
    ListedEdge& row = rows.emplace_back(ListedEdge{{in_graph(source), in_graph(target)}});
    if (has_lengths) row.length = weight;
    if (costs != nullptr)
      row.cost = cost_in(*costs, content.attributes.link_row(content.graph, index));
  }
  return one_row_a_link(rows, graph.shard.shape().directed);
}

std::vector<ListedEdge> edges_in(const LoadedGraph& graph, const SideFile& file,
                                 const NamedGraph& content, const Settings& settings) {
  const std::vector<VertexId> matched = graph_vertices(graph, file, content);
  const auto in_graph = [&](VertexId vertex) {
    if (matched[vertex] != VertexMatching::unmatched) return matched[vertex];
    throw InputError(fmt::format("{}: {} has the vertex {}, which is not in the graph",
                                 file.setting, file.path,
                                 labelled_name(content.names, content.attributes, vertex)));
  };
  if (!settings.old_rules().edge_files_have_only_ends)
    return listed_edges(graph, content, in_graph, settings.text("cost_key"));
  std::vector<ListedEdge> edges = listed_edges(graph, content, in_graph, "");
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

void add_side_files(LoadedGraph& graph, const std::vector<SideFile>& files,
                    const Settings& settings) {
  for (const SideFile& file : files) {
    if (file.read_table != nullptr) {
      graph.side_tables[file.setting] = file.read_table(file, settings);
    } else {
      graph.edge_sets[file.setting] =
          edges_in(graph, file, read_edge_file(file, settings), settings);
    }
  }
}

}  // namespace lockstep::experiments::detail
