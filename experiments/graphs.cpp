#include "lockstep/experiments/graphs.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/points/places.hpp"
#include "lockstep/graph/io/write.hpp"
#include "lockstep/graph/profile.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments {
namespace {

std::vector<std::string> names_of(const std::vector<AttributeColumn>& columns) {
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &AttributeColumn::name);
  return names;
}

struct Totals {
  GraphProfile profile;
  std::uint64_t edges = 0;
  double weight = 0;
};

Totals totals_of(const Graph& graph) {
  Totals totals{profile_of(graph), graph.edge_count()};
  for (const WeightedEdge& edge : graph.edges()) totals.weight += edge.weight;
  return totals;
}

Totals totals_of(const PointSet& points) {
  const auto [count, between] = lockstep::detail::pair_lengths_of(points);
  Totals totals{{}, lockstep::detail::pairs_among(count)};
  GraphProfile& profile = totals.profile;
  profile.min_degree = profile.max_degree = count - 1;
  profile.mean_degree = count - 1;
  profile.components = 1;
  profile.largest_component = count;
  profile.triangles = totals.edges * (count - 2) / 3;
  profile.min_weight = profile.max_weight = between(0, 1);
  for (VertexId one = 0; one < count; ++one) {
    for (VertexId other = one + 1; other < count; ++other) {
      const double length = between(one, other);
      profile.min_weight = std::min(profile.min_weight, length);
      profile.max_weight = std::max(profile.max_weight, length);
      totals.weight += length;
    }
  }
  return totals;
}

Json description_of(const LoadedGraph& loaded, const Graph& graph) {
  const auto& points = loaded.attributes.points;
  const auto [profile, edges, total] = points ? totals_of(*points) : totals_of(graph);
  const Json weights = {{"min", profile.min_weight}, {"max", profile.max_weight}, {"total", total}};
  return {
      {"vertices", graph.vertex_count()},
      {"edges", edges},
      {"directed", graph.directed()},
      {"weighted", graph.weighted()},
      {"weights", graph.weighted() ? weights : Json()},
      {"degree",
       {{"min", profile.min_degree}, {"mean", profile.mean_degree}, {"max", profile.max_degree}}},
      {"isolated_vertices", profile.isolated_vertices},
      {"components", profile.components},
      {"largest_component", profile.largest_component},
      {"triangles", profile.triangles},
      {"loops_dropped", loaded.shard.simplification().loops},
      {"repeats_merged", loaded.shard.simplification().repeated_edges},
      {"format", loaded.format},
      {"columns", loaded.columns.empty() ? Json() : Json(loaded.columns)},
      {"attributes",
       {{"graph", names_of(loaded.attributes.graph)},
        {"vertices", names_of(loaded.attributes.vertices)},
        {"edges", names_of(loaded.attributes.edges)}}},
      {"warnings", loaded.warnings}};
}

}  // namespace

void detail::admit_output(const std::filesystem::path& out, std::string_view flag,
                          const std::filesystem::path& input, bool force) {
  std::error_code absent;
  if (!is_regular_file(out, absent) || out == "-") return;
  const bool is_of_input = equivalent(absolute(out).parent_path(), input, absent) &&
                           detail::Folder::at(input).lists(out.filename().string());
  if (is_of_input || equivalent(out, input, absent)) {
    throw InputError(fmt::format("{} is the input; choose another {}", out.string(), flag));
  }
  if (!force && !lockstep::detail::is_stream(out)) {
    throw InputError(fmt::format("{} already exists; overwrite it with --force", out.string()));
  }
}

Json describe_graph(const Context& context, const Config& settings) {
  const Settings chosen = settings_from(settings, loading_settings());
  GraphSource source = graph_source(chosen);
  source.parallel_links = ParallelLinks::merge;
  source.may_leave_pairs_unlisted = true;
  const LoadedGraph loaded = load_and_remark(context, source, chosen);
  const Graph graph = gather_graph(loaded.shard);
  Json description;
  context.ranks.on_root([&] { description = description_of(loaded, graph); });
  return detail::from_root(context.ranks, description);
}

WrittenGraph export_graph(const Context& context, const Config& settings, bool force) {
  std::vector<SettingSpec> specs = loading_settings();
  for (const char* name : {"out", "out_format"}) {
    specs.push_back(SettingSpec::text(name, std::nullopt, ""));
  }
  Settings chosen = settings_from(settings, specs);
  if (!chosen.has("out")) throw InputError("no file to write is given; use --out FILE");
  const std::string& out = chosen.text("out");
  const std::string spec = graph_source(chosen).spec;
  context.ranks.on_root([&] { detail::admit_output(out, "--out", spec, force); });
  // A generator has no format of its own, so there --format can only mean the output's.
  if (context.ranks.max(context.ranks.is_root() && is_generator(spec)) != 0) {
    chosen.derive("out_format", chosen.text("format"));
    chosen.set("format", "auto");
  }
  chosen.derive("out_format", "auto");

  context.ranks.on_root([&] { require_writable_format(out, chosen.text("out_format")); });
  const LoadedGraph loaded = load_and_remark(context, graph_source(chosen), chosen);
  Graph graph = gather_graph(loaded.shard);
  context.ranks.on_root([&] {
    const Attributes& attributes = loaded.attributes;
    // Written from one end, opposite rows would pass for links that are surely parallel.
    if (!attributes.parallel_links.empty() && !attributes.doubtful_links)
      graph = attributes.with_parallel_links(graph);
    for (const std::string& loss :
         write_graph_file(out, graph, loaded.names, loaded.attributes, chosen.text("out_format"))) {
      context.warn(loss);
    }
  });
  return {out, graph.vertex_count(), graph.edge_count()};
}

}  // namespace lockstep::experiments
