#include <fmt/core.h>

#include <algorithm>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::detail {
namespace {

/// A spanner file's edges under the graph's IDs.
struct Claimed {
  Shard edges;
  /// On the root: an edge with an end that the graph lacks.
  std::optional<std::string> foreign;
};

std::string edge_text(const VertexNames& names, VertexId source, VertexId target) {
  return fmt::format("({}, {})", names.name(source), names.name(target));
}

/// Weights in the file are ignored: the graph's count.
Claimed read_spanner(const LoadedGraph& graph, const std::string& file) {
  const Communicator& ranks = graph.shard.ranks();
  const bool directed = graph.shard.shape().directed;
  const LoadedGraph own =
      load_shard(ranks, {.spec = file,
                         .direction = directed ? Direction::directed : Direction::undirected,
                         .unweighted = true});
  for (const std::string& warning : own.warnings) fmt::print(stderr, "warning: {}\n", warning);

  constexpr VertexId unknown = ~VertexId{0};
  std::vector<VertexId> graph_id;
  for (VertexId id = 0; ranks.is_root() && id < own.names.size(); ++id) {
    graph_id.push_back(graph.names.find(own.names.name(id)).value_or(unknown));
  }
  graph_id = array_from<VertexId>(ranks.broadcast(image_of(graph_id)));

  Claimed claimed;
  if (std::ranges::count(graph_id, unknown) != 0) {
    stream_edges(own.shard, [&](std::span<const WeightedEdge> edges) {
      for (const WeightedEdge& edge : edges) {
        if (claimed.foreign || std::max(graph_id[edge.source], graph_id[edge.target]) != unknown)
          continue;
        claimed.foreign = edge_text(own.names, edge.source, edge.target);
      }
    });
  }
  EdgePile edges;
  for (const LocalIndex vertex : own.shard.vertices()) {
    own.shard.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
      const WeightedEdge renamed{graph_id[edge.source], graph_id[edge.target]};
      if (std::max(renamed.source, renamed.target) != unknown) add_to(edges, renamed);
    });
  }
  claimed.edges = Shard(ranks, {graph.shard.shape().vertices, directed, false},
                        graph.shard.partition(), std::move(edges));
  return claimed;
}

/// The claimed edges that the graph has, with its weights.
Shard common_edges(const Shard& graph, const Shard& claimed) {
  EdgePile edges;
  for (const LocalIndex vertex : graph.vertices()) {
    const auto targets = claimed.neighbours(vertex);
    graph.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
      const auto found = std::ranges::lower_bound(targets, edge.target);
      const Port port{static_cast<std::uint32_t>(found - targets.begin())};
      if (found != targets.end() && *found == edge.target && claimed.has(vertex, port, Arc::out)) {
        add_to(edges, edge);
      }
    });
  }
  return {graph.ranks(), graph.shape(), graph.partition(), std::move(edges)};
}

/// The first claimed edge that is not among the common ones; there must be one.
Edge first_extra_edge(const Shard& claimed, const Shard& common) {
  std::uint64_t flipped = 0;
  for (const LocalIndex vertex : claimed.vertices()) {
    for_each_missing_edge(claimed, common, vertex, [&](const WeightedEdge& edge) {
      flipped = std::max(flipped, ~(std::uint64_t{edge.source} << 32 | edge.target));
    });
  }
  const std::uint64_t ends = ~claimed.ranks().max(flipped);
  return {static_cast<VertexId>(ends >> 32), static_cast<VertexId>(ends)};
}

}  // namespace

ExitStatus verify_command(const CommandContext& context, const Arguments& arguments) {
  const Communicator& ranks = context.ranks;
  const Settings settings = command_settings(
      arguments.overrides, {"stretch", "faults", "fault_kind", "verify_budget", "threads"});
  const LoadedGraph graph = load_and_remark(ranks, settings);
  refuse_negative_weights(graph);

  Claimed claimed = read_spanner(graph, arguments.spanner_file);
  const Shard spanner = common_edges(graph.shard, claimed.edges);
  if (spanner.edge_count() != claimed.edges.edge_count()) {
    const Edge extra = first_extra_edge(claimed.edges, spanner);
    if (ranks.is_root()) claimed.foreign = edge_text(graph.names, extra.source, extra.target);
  }
  if (ranks.max(claimed.foreign.has_value()) != 0) {
    if (claimed.foreign) {
      fmt::print("INVALID: {} has the edge {}, which is not in the graph\n", arguments.spanner_file,
                 *claimed.foreign);
    }
    return ExitStatus::rejected;
  }

  const SpannerRequest request = request_from(settings);
  Progress progress(ranks.is_root());
  const Verdict verdict =
      verify_spanner(graph.shard, spanner, request, verify_options_from(settings, &progress));
  progress.clear();
  const double cost = total_weight(spanner);
  if (ranks.is_root()) {
    fmt::print("{} of {} edges, cost {}, stretch {}, {} {} fault(s)\n{}\n",
               grouped(spanner.edge_count()), grouped(graph.shard.edge_count()), cost,
               request.stretch, request.faults, settings.text("fault_kind"),
               verdict_text(describe_verdict(verdict, graph.names)));
  }
  return exit_status(verdict);
}

}  // namespace lockstep::detail
