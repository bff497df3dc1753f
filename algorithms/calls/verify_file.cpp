#include "lockstep/algorithms/calls/verify_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "lockstep/algorithms/calls/command_settings.hpp"
#include "lockstep/algorithms/spanners/problem/plan_files.hpp"
#include "lockstep/algorithms/spanners/problem/plan_terms.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/graph/io/vertex_matching.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::spanners {

namespace {

using experiments::Validity;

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
  std::vector<SettingSpec> specs = detail::loading_settings_with(
      {"stretch", "faults", "fault_kind", "verify_budget", "threads", "weights_are", "keep",
       "lower_bound", "minimise", "effort", "time_limit", "candidates", "demands", "reliable",
       "risk_groups", "degree_limit", "budget"});
  specs.push_back(SettingSpec::choice("match_by", "auto", {"auto", "ids", "labels"}, ""));
  for (const char* key :
       {"format", "source_key", "target_key", "name_key", "weight_key", "encoding", "header"}) {
    specs.push_back(SettingSpec::text(fmt::format("spanner_{}", key), std::nullopt, ""));
  }
  return specs;
}

/// A spanner is often the graph's own file with rows left out, so the graph's keys are tried first.
/// A refusal advises the settings that apply to the spanner's file.
LoadedGraph load_spanner(const LoadedGraph& graph, const Settings& settings,
                         const std::string& file, bool tells_links_apart) {
  const GraphSource of_graph = experiments::graph_source(settings);
  const auto own = [&](const std::string& name) {
    return settings.text_or_empty("spanner_" + name);
  };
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
         .unweighted = !tells_links_apart || !graph.shard.shape().weighted,
         .weight_key = key("weight_key"),
         .source_key = key("source_key"),
         .target_key = key("target_key"),
         .name_key = key("name_key"),
         .may_be_empty = true,
         .cost_key = tells_links_apart ? settings.text("cost_key") : "",
         .parallel_links = tells_links_apart ? ParallelLinks::detect : ParallelLinks::merge,
         .encoding = own("encoding"),
         .header = own("header").empty()     ? Header::unstated
                   : own("header") == "true" ? Header::present
                                             : Header::absent,
         .decimal_mark = of_graph.decimal_mark,
         .spelling = of_graph.spelling,
         .matrix_zero = of_graph.matrix_zero,
         .drop_incomplete = of_graph.drop_incomplete});
  };
  // A column's number says nothing of another file, and only a regular file can be read twice.
  const std::string& first_key = settings.text("source_key");
  const bool has_keys = !(first_key + settings.text("target_key") + settings.text("name_key") +
                          settings.text("weight_key"))
                             .empty() &&
                        !detail::parse_unsigned(first_key) &&
                        !detail::parse_unsigned(settings.text("target_key"));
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
    for (const std::string key :
         {"source_key=", "target_key=", "name_key=", "weight_key=", "encoding=", "header="}) {
      boost::algorithm::replace_all(message, "--set '" + key, "--set 'spanner_" + key);
      boost::algorithm::replace_all(message, "--set " + key, "--set spanner_" + key);
    }
    boost::algorithm::replace_all(message, "--format ", "--set spanner_format=");
    throw InputError(message);
  }
}

constexpr VertexId unknown = VertexMatching::unmatched;

/// On the root: the graph's vertex for each of the spanner file's.
std::vector<VertexId> match_spanner(const experiments::Context& context, const LoadedGraph& graph,
                                    const Settings& settings, const LoadedGraph& own) {
  experiments::remark_on_reading(
      context, own.columns.empty() ? "" : own.columns + ", of the spanner", own.warnings);
  std::vector<VertexId> graph_id;
  context.ranks.on_root([&] {
    VertexMatching matching =
        match_vertices(graph.names, graph.attributes, own.names, own.attributes,
                       match_by_named(settings.text("match_by")));
    if (matching.by_labels) context.note("matched the spanner's vertices by their labels");
    graph_id = std::move(matching.graph_vertex);
  });
  return graph_id;
}

/// Weights in the file are ignored: the graph's count.
Claimed read_spanner(const experiments::Context& context, const LoadedGraph& graph,
                     const Settings& settings, const std::string& file) {
  const Communicator& ranks = graph.shard.ranks();
  const bool directed = graph.shard.shape().directed;
  const LoadedGraph own = load_spanner(graph, settings, file, false);
  std::vector<VertexId> graph_id = match_spanner(context, graph, settings, own);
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

std::string has_foreign_edge(const std::string& file, const std::string& edge) {
  return fmt::format("{} has the edge {}, which is not in the graph", file, edge);
}

std::string lacks_kept_edge(const std::string& file, const std::string& edge) {
  return fmt::format("{} lacks the edge {}, which must stay", file, edge);
}

/// Collective: chooses the links that the file lists. Returns why it is no subgraph, or nothing.
std::string choose_listed(const experiments::Context& context, const LoadedGraph& graph,
                          const Settings& settings, const std::string& file, detail::Links& links) {
  const bool tells_apart = context.ranks.max(links.graph.has_parallel_edges()) != 0;
  const LoadedGraph own = load_spanner(graph, settings, file, tells_apart);
  const std::vector<VertexId> graph_id = match_spanner(context, graph, settings, own);
  const Graph simple = gather_graph(own.shard);
  std::string fault;
  context.ranks.on_root([&] {
    for (const WeightedEdge& edge : simple.edges()) {
      if (std::max(graph_id[edge.source], graph_id[edge.target]) != unknown) continue;
      fault = has_foreign_edge(file, edge_text(own, edge.ends()));
      return;
    }
    const std::vector<ListedEdge> rows = experiments::detail::listed_edges(
        graph, {own.attributes.with_parallel_links(simple), {}, {}, {}, own.attributes},
        [&](VertexId vertex) { return graph_id[vertex]; }, settings.text("cost_key"));
    if (const auto& points = graph.attributes.points) detail::list_pairs(links, *points, rows);
    const detail::LinkMatch match = detail::match_spanner_rows(links, rows);
    if (match.length_in_doubt) {
      throw InputError(fmt::format(
          "links of several lengths join {}, and {} does not tell which it has; give it their "
          "lengths, or take only the shortest with --set parallel_links=merge",
          edge_text(graph, *match.length_in_doubt), file));
    }
    links.chosen = match.links;
    for (EdgeIndex link = 0; link < links.graph.edge_count() && fault.empty(); ++link) {
      if (links.existing[link] && !links.chosen[link])
        fault = lacks_kept_edge(file, edge_text(graph, links.graph.edge(link).ends()));
    }
    if (match.strays.empty()) return;
    const ListedEdge& stray = match.strays.front();
    fault = has_foreign_edge(file,
                             edge_text(graph, stray.ends) +
                                 (stray.length ? fmt::format(" of length {}", *stray.length) : ""));
  });
  return context.ranks.broadcast_text(fault);
}

std::string terms_in_words(const Settings& settings, bool has_stretch) {
  const std::string& kind = settings.text("fault_kind");
  const bool has_groups_too = kind != "group" && !settings.text_or_empty("risk_groups").empty();
  return fmt::format(
      "{}, {} {}{} fault(s)",
      has_stretch ? fmt::format("stretch {}", settings.real("stretch")) : "each pair's own limit",
      settings.whole("faults"), kind, has_groups_too ? " or group" : "");
}

FileVerdict verify_among_links(const experiments::Context& context, const LoadedGraph& graph,
                               const Settings& settings, const std::string& file,
                               bool has_stretch) {
  const Communicator& ranks = context.ranks;
  const SpannerRequest request = request_from(settings);
  detail::Links links = detail::all_links(graph, settings);
  ranks.on_root([&] {
    if (!is_plan(settings)) return;
    const detail::Brief brief = detail::brief_of(
        graph, settings, links, [&](const std::string& note) { context.note(note); });
    if (!has_stretch && brief.has_open_demand())
      throw InputError("some demands have no stretch or limit of their own; use --stretch K");
  });
  if (const std::string fault = choose_listed(context, graph, settings, file, links);
      !fault.empty())
    return {{Validity::invalid, fault}, request};
  detail::Progress progress(context.shows_progress_here());
  const Verdict verdict = detail::verify_chosen(graph, links, settings, &progress);
  std::optional<Optimality> optimality;
  if (verdict.valid() && settings.flag("lower_bound")) {
    optimality = detail::optimality_of(graph, links, settings, {.progress = &progress});
    if (!optimality) context.note("no lower bound is proved under a budget, or for so many links");
  }
  progress.clear();
  const Bytes cost = ranks.broadcast(ByteWriter().plain(detail::cost_of_chosen(links)).take());
  return {detail::check_from(verdict, graph, settings),
          request,
          true,
          verdict,
          ranks.max(std::count(links.chosen.begin(), links.chosen.end(), true)),
          ranks.max(links.count),
          ByteReader(cost).plain<double>(),
          optimality,
          terms_in_words(settings, has_stretch)};
}

/// Besides where the links matter to any spanner, this one may have the longer of two.
bool needs_links(const LoadedGraph& graph, const Settings& settings) {
  const bool may_have_longer =
      graph.shard.shape().weighted && !graph.attributes.parallel_links.empty();
  return is_plan(settings) || graph.shard.ranks().max(may_have_longer) != 0 ||
         detail::links_that_matter(graph, settings);
}

}  // namespace

FileVerdict verify_file(const experiments::Context& context, const experiments::Config& settings,
                        const std::string& spanner_file) {
  const Communicator& ranks = context.ranks;
  Settings chosen = settings_from(settings, verify_settings());
  chosen.derive("lower_bound", false);
  const bool has_stretch = chosen.has("stretch");
  if (!has_stretch && chosen.text_or_empty("demands").empty())
    throw InputError("no stretch is given; use --stretch K");
  chosen.derive("stretch", 1.0);
  const SpannerRequest request = request_from(chosen);
  GraphSource source = experiments::graph_source(chosen);
  source.may_leave_pairs_unlisted = detail::counts_lengths(chosen);
  source.needs_lengths = adds_candidates(chosen);
  LoadedGraph graph = load_and_remark(context, source, chosen);
  refuse_negative_weights(graph);
  ranks.on_root(
      [&] { experiments::detail::add_side_files(graph, detail::plan_files(chosen), chosen); });
  if (needs_links(graph, chosen))
    return verify_among_links(context, graph, chosen, spanner_file, has_stretch);

  Claimed claimed = read_spanner(context, graph, chosen, spanner_file);
  const Shard spanner = common_edges(graph.shard, claimed.edges);
  if (const auto extra = detail::first_missing_edge(claimed.edges, spanner);
      extra && ranks.is_root()) {
    claimed.foreign = edge_text(graph, *extra);
  }
  if (const std::string foreign = ranks.broadcast_text(claimed.foreign.value_or(""));
      !foreign.empty()) {
    return {{Validity::invalid, has_foreign_edge(spanner_file, foreign)}, request};
  }

  const detail::EdgeTerms terms(graph, chosen);
  if (const auto lost = terms.existing() ? detail::first_missing_edge(*terms.existing(), spanner)
                                         : std::nullopt) {
    const std::string edge = ranks.broadcast_text(ranks.is_root() ? edge_text(graph, *lost) : "");
    return {{Validity::invalid, lacks_kept_edge(spanner_file, edge)}, request};
  }
  detail::Progress progress(context.shows_progress_here());
  const Verdict verdict =
      verify_spanner(graph.shard, spanner, request, verify_options_from(chosen, &progress));
  std::optional<Optimality> optimality;
  if (verdict.valid() && chosen.flag("lower_bound"))
    optimality = detail::optimality_of(graph, terms, spanner, chosen, {.progress = &progress});
  progress.clear();
  return {detail::check_from(verdict, graph, chosen),
          request,
          true,
          verdict,
          spanner.edge_count(),
          graph.shard.edge_count(),
          terms.cost_of(spanner),
          optimality,
          terms_in_words(chosen, true)};
}

}  // namespace lockstep::spanners
