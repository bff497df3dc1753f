#include "lockstep/algorithms/interop/verify_file.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "lockstep/algorithms/experiment/experiment.hpp"
#include "lockstep/algorithms/interop/command_settings.hpp"
#include "lockstep/algorithms/problems/spanner.hpp"
#include "lockstep/experiments/config/load.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::spanners {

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
Claimed read_spanner(const experiments::Context& context, const LoadedGraph& graph,
                     const std::string& file) {
  const Communicator& ranks = graph.shard.ranks();
  const bool directed = graph.shard.shape().directed;
  const LoadedGraph own =
      load_shard(ranks, {.spec = file,
                         .direction = directed ? Direction::directed : Direction::undirected,
                         .unweighted = true});
  for (const std::string& warning : own.warnings) context.warn(warning);

  constexpr VertexId unknown = ~VertexId{0};
  std::vector<VertexId> graph_id;
  for (VertexId id = 0; ranks.is_root() && id < own.names.size(); ++id) {
    graph_id.push_back(graph.names.find(own.names.name(id)).value_or(unknown));
  }
  graph_id = detail::array_from<VertexId>(ranks.broadcast(detail::image_of(graph_id)));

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
    detail::for_each_missing_edge(claimed, common, vertex, [&](const WeightedEdge& edge) {
      flipped = std::max(flipped, ~(std::uint64_t{edge.source} << 32 | edge.target));
    });
  }
  const std::uint64_t ends = ~claimed.ranks().max(flipped);
  return {static_cast<VertexId>(ends >> 32), static_cast<VertexId>(ends)};
}

}  // namespace

FileVerdict verify_file(const experiments::Context& context, const experiments::Config& settings,
                        const std::string& spanner_file) {
  const Communicator& ranks = context.ranks;
  const Settings chosen =
      settings_from(settings, detail::loading_settings_with(
                                  {"stretch", "faults", "fault_kind", "verify_budget", "threads"}));
  if (!chosen.has("stretch")) throw InputError("no stretch is given; use --stretch K");
  const SpannerRequest request = request_from(chosen);
  const LoadedGraph graph = load_and_remark(context, chosen);
  refuse_negative_weights(graph);

  Claimed claimed = read_spanner(context, graph, spanner_file);
  const Shard spanner = common_edges(graph.shard, claimed.edges);
  if (spanner.edge_count() != claimed.edges.edge_count()) {
    const Edge extra = first_extra_edge(claimed.edges, spanner);
    if (ranks.is_root()) claimed.foreign = edge_text(graph.names, extra.source, extra.target);
  }
  if (const std::string foreign = ranks.broadcast_text(claimed.foreign.value_or(""));
      !foreign.empty()) {
    return {{experiments::Validity::invalid,
             fmt::format("{} has the edge {}, which is not in the graph", spanner_file, foreign)},
            request};
  }

  detail::Progress progress(context.shows_progress_here());
  const Verdict verdict =
      verify_spanner(graph.shard, spanner, request, verify_options_from(chosen, &progress));
  progress.clear();
  return {detail::check_from(verdict, graph),
          request,
          true,
          verdict,
          spanner.edge_count(),
          graph.shard.edge_count(),
          total_weight(spanner)};
}

}  // namespace lockstep::spanners
