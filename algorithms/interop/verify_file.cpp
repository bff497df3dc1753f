#include "lockstep/algorithms/interop/verify_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "lockstep/algorithms/experiment/experiment.hpp"
#include "lockstep/algorithms/interop/command_settings.hpp"
#include "lockstep/algorithms/problems/spanner.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/sim/io/labels.hpp"
#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/io/vertex_matching.hpp"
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

std::string edge_text(const LoadedGraph& graph, Edge edge) {
  return detail::labelled_edge(graph.names, graph.attributes, edge);
}

std::vector<SettingSpec> verify_settings() {
  std::vector<SettingSpec> specs =
      detail::loading_settings_with({"stretch", "faults", "fault_kind", "verify_budget", "threads",
                                     "weights_are", "keep", "lower_bound", "minimise", "effort"});
  specs.push_back(SettingSpec::choice("match_by", "auto", {"auto", "ids", "labels"}, ""));
  for (const char* key : {"format", "source_key", "target_key", "name_key"}) {
    specs.push_back(SettingSpec::text(fmt::format("spanner_{}", key), std::nullopt, ""));
  }
  return specs;
}

/// A spanner is often the graph's own file with rows left out, so the graph's keys are tried first.
/// A refusal advises the settings that apply to the spanner's file.
LoadedGraph load_spanner(const LoadedGraph& graph, const Settings& settings,
                         const std::string& file) {
  const auto load = [&](bool with_graphs_keys) {
    const auto key = [&](const std::string& name) {
      if (settings.has("spanner_" + name)) return settings.text("spanner_" + name);
      return with_graphs_keys ? settings.text(name) : "";
    };
    return load_shard(
        graph.shard.ranks(),
        {.spec = file,
         .format = settings.has("spanner_format") ? settings.text("spanner_format") : "auto",
         .direction = graph.shard.shape().directed ? Direction::directed : Direction::undirected,
         .unweighted = true,
         .source_key = key("source_key"),
         .target_key = key("target_key"),
         .name_key = key("name_key"),
         .may_be_empty = true});
  };
  // A column's number says nothing of another file, and only a regular file can be read twice.
  const std::string& first_key = settings.text("source_key");
  const bool has_keys =
      !(first_key + settings.text("target_key") + settings.text("name_key")).empty() &&
      !detail::parse_unsigned(first_key) && !detail::parse_unsigned(settings.text("target_key"));
  std::error_code absent;
  if (has_keys && graph.shard.ranks().max(std::filesystem::is_regular_file(file, absent)) != 0) {
    try {
      return load(true);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the file has other columns.
    }
  }
  try {
    return load(false);
  } catch (const InputError& error) {
    std::string message = error.what();
    for (const std::string key : {"source_key=", "target_key=", "name_key="}) {
      boost::algorithm::replace_all(message, "--set " + key, "--set spanner_" + key);
    }
    boost::algorithm::replace_all(message, "--format ", "--set spanner_format=");
    throw InputError(message);
  }
}

/// Weights in the file are ignored: the graph's count.
Claimed read_spanner(const experiments::Context& context, const LoadedGraph& graph,
                     const Settings& settings, const std::string& file) {
  const Communicator& ranks = graph.shard.ranks();
  const bool directed = graph.shard.shape().directed;
  const LoadedGraph own = load_spanner(graph, settings, file);
  experiments::remark_on_reading(
      context, own.columns.empty() ? "" : own.columns + ", of the spanner", own.warnings);

  constexpr VertexId unknown = VertexMatching::unmatched;
  std::vector<VertexId> graph_id;
  ranks.on_root([&] {
    VertexMatching matching =
        match_vertices(graph.names, graph.attributes, own.names, own.attributes,
                       match_by_named(settings.text("match_by")));
    if (matching.by_labels) context.note("matched the spanner's vertices by their labels");
    graph_id = std::move(matching.graph_vertex);
  });
  graph_id = detail::array_from<VertexId>(ranks.broadcast(detail::image_of(graph_id)));

  Claimed claimed;
  if (std::ranges::count(graph_id, unknown) != 0) {
    stream_edges(own.shard, [&](std::span<const WeightedEdge> edges) {
      for (const WeightedEdge& edge : edges) {
        if (claimed.foreign || std::max(graph_id[edge.source], graph_id[edge.target]) != unknown)
          continue;
        claimed.foreign = edge_text(own, {edge.source, edge.target});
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
    graph.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
      if (claimed.port_to(vertex, edge.target, Arc::out)) add_to(edges, edge);
    });
  }
  return {graph.ranks(), graph.shape(), graph.partition(), std::move(edges)};
}

}  // namespace

FileVerdict verify_file(const experiments::Context& context, const experiments::Config& settings,
                        const std::string& spanner_file) {
  const Communicator& ranks = context.ranks;
  const Settings chosen = settings_from(settings, verify_settings());
  if (!chosen.has("stretch")) throw InputError("no stretch is given; use --stretch K");
  const SpannerRequest request = request_from(chosen);
  const LoadedGraph graph = load_and_remark(context, chosen);
  refuse_negative_weights(graph);

  Claimed claimed = read_spanner(context, graph, chosen, spanner_file);
  const Shard spanner = common_edges(graph.shard, claimed.edges);
  if (const auto extra = detail::first_missing_edge(claimed.edges, spanner);
      extra && ranks.is_root()) {
    claimed.foreign = edge_text(graph, *extra);
  }
  if (const std::string foreign = ranks.broadcast_text(claimed.foreign.value_or(""));
      !foreign.empty()) {
    return {{experiments::Validity::invalid,
             fmt::format("{} has the edge {}, which is not in the graph", spanner_file, foreign)},
            request};
  }

  const detail::EdgeTerms terms(graph, chosen);
  if (const auto lost = terms.existing() ? detail::first_missing_edge(*terms.existing(), spanner)
                                         : std::nullopt) {
    const std::string edge = ranks.broadcast_text(ranks.is_root() ? edge_text(graph, *lost) : "");
    return {{experiments::Validity::invalid,
             fmt::format("{} lacks the edge {}, which must stay", spanner_file, edge)},
            request};
  }
  for (const std::string& warning : detail::spanner_problem().warnings(spanner.shape(), chosen))
    context.warn(warning);
  detail::Progress progress(context.shows_progress_here());
  const Verdict verdict =
      verify_spanner(graph.shard, spanner, request, verify_options_from(chosen, &progress));
  std::optional<Optimality> optimality;
  if (verdict.valid() && chosen.flag("lower_bound"))
    optimality = detail::optimality_of(graph, spanner, chosen, {.progress = &progress});
  progress.clear();
  return {detail::check_from(verdict, graph, request),
          request,
          true,
          verdict,
          spanner.edge_count(),
          graph.shard.edge_count(),
          terms.cost_of(spanner),
          optimality};
}

}  // namespace lockstep::spanners
