#include "lockstep/experiments/record/load.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/points/candidates.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments {

namespace {

bool names_a_directory(const GraphSource& source) {
  std::error_code unreadable;
  return std::filesystem::is_directory(source.spec, unreadable);
}

GraphHeader read_chosen_edges(const Registry& registry, const GraphSource& source,
                              const EdgeSink& sink) {
  if (!source.weight_key.empty() || !source.name_key.empty() || !source.source_key.empty() ||
      !source.target_key.empty() || source.lengths_from != LengthsFrom::none ||
      !source.vertex_table.empty() || !source.x_key.empty()) {
    throw InputError(
        fmt::format("the names and weights of the run in {0} are settled; to read them anew, write "
                    "its edges to a file with `lockstep generate --graph {0} --out FILE.graphml`",
                    source.spec));
  }
  const auto folder = detail::Folder::at(source.spec);
  const Json summary = detail::read_checked_summary(folder, registry);
  NamedGraph stored = detail::read_stored_graph(source.spec);
  const Problem* problem = problem_of(summary, registry);
  const auto chosen = detail::read_stored_subgraph(folder, problem, stored);
  if (!chosen) throw InputError(fmt::format("the run in {} built no subgraph", source.spec));
  const auto with_verdict = [&](GraphHeader read) {
    if (validity_of(summary) != Validity::valid)
      read.warnings.push_back(
          fmt::format("the output of the run in {} was not found valid", source.spec));
    return read;
  };
  // Only this file tells which of two links of one length was chosen.
  if (chose_among_links(summary)) {
    GraphSource of_links = source;
    of_links.spec = folder.path() / attributed_subgraph_file_of(problem);
    of_links.format = "graphml";
    const bool has_other_weight = find_attribute(stored.attributes.edges, "weight") != nullptr;
    if (stored.graph.weighted() && !source.unweighted)
      of_links.weight_key = has_other_weight ? stored.attributes.weight_name : "weight";
    of_links.unweighted = of_links.weight_key.empty();
    return with_verdict(read_graph_file(of_links, sink));
  }
  stored.attributes.parallel_links.clear();
  stored.attributes.doubtful_links.reset();

  GraphHeader header{stored.graph.shape(),        std::move(stored.names), {}, "run", {}, {}, {},
                     std::move(stored.attributes)};
  if (header.attributes.empty())
    header.attributes = detail::generated_attributes_of(source.spec, registry);
  if (source.direction != Direction::as_given)
    header.shape.directed = source.direction == Direction::directed;
  header.shape.weighted &= !source.unweighted;
  if (header.shape.directed != stored.graph.directed()) {
    header.attributes.edges.clear();
    header.attributes.edge_ends.clear();
  }
  std::vector<WeightedEdge> edges;
  for (const auto& [from, to, weight] : chosen->edges()) {
    edges.push_back({from, to, header.shape.weighted ? weight : 1});
    if (header.shape.directed && !stored.graph.directed())
      edges.push_back({to, from, edges.back().weight});
  }
  sink(edges);
  return with_verdict(std::move(header));
}

}  // namespace

GraphHeader detail::read_network(const Registry& registry, const GraphSource& source,
                                 const EdgeSink& sink) {
  return names_a_directory(source) ? read_chosen_edges(registry, source, sink)
                                   : read_graph_file(source, sink);
}

LoadedGraph detail::load_network(const Context& context, const GraphSource& source,
                                 const Settings& settings) {
  const Communicator& ranks = context.ranks;
  if (ranks.max(ranks.is_root() && names_a_directory(source)) == 0)
    return load_shard(ranks, source, partition_method(settings));
  return load_shard(
      ranks,
      [&](const EdgeSink& sink) { return read_chosen_edges(context.registry, source, sink); },
      partition_method(settings));
}

void remark_on_reading(const Context& context, const std::string& columns,
                       const std::vector<std::string>& warnings) {
  if (!columns.empty()) context.note("columns taken: " + columns);
  for (const std::string& warning : warnings) context.warn(warning);
}

std::string candidates_of(const LoadedGraph& graph) {
  const AttributeColumn* column =
      find_attribute(graph.attributes.graph, lockstep::detail::candidates_attribute);
  return std::string(column == nullptr ? "" : column->value(0).value_or(""));
}

LoadedGraph load_and_remark(const Context& context, const GraphSource& source,
                            const Settings& settings) {
  LoadedGraph graph = detail::load_network(context, source, settings);
  remark_on_reading(context, graph.columns, graph.warnings);
  if (const std::string candidates = candidates_of(graph); !candidates.empty()) {
    context.note(
        fmt::format("the graph joins only {}, and all results are about that graph; "
                    "the setting neighbours changes it",
                    candidates));
  }
  auto [loops, repeats] = graph.shard.simplification();
  if (const std::size_t parallel = graph.attributes.parallel_links.size();
      parallel > 0 && !graph.attributes.doubtful_links) {
    context.note(fmt::format("{} link(s) run parallel to another", fmt::group_digits(parallel)));
    repeats -= parallel;
  }
  if (loops + repeats > 0) {
    context.note(
        fmt::format("dropped {} loop(s), and merged {} repeated edge(s) keeping the lightest",
                    fmt::group_digits(loops), fmt::group_digits(repeats)));
  }
  return graph;
}

}  // namespace lockstep::experiments
