#include "lockstep/experiments/graphs.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/record/folder.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/trial/general_settings.hpp"
#include "lockstep/sim/generators/generator.hpp"
#include "lockstep/sim/graph/profile.hpp"
#include "lockstep/sim/io/write.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::experiments {
namespace {

std::vector<std::string> names_of(const std::vector<AttributeColumn>& columns) {
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &AttributeColumn::name);
  return names;
}

Json description_of(const LoadedGraph& loaded, const Graph& graph) {
  const GraphProfile profile = profile_of(graph);
  double total = 0;
  for (const WeightedEdge& edge : graph.edges()) total += edge.weight;
  const Json weights = {{"min", profile.min_weight}, {"max", profile.max_weight}, {"total", total}};
  return {
      {"vertices", graph.vertex_count()},
      {"edges", graph.edge_count()},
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
  if (!is_regular_file(out, absent) || out.native().starts_with("/dev/")) return;
  const bool is_of_input = equivalent(absolute(out).parent_path(), input, absent) &&
                           detail::Folder::at(input).lists(out.filename().string());
  if (is_of_input || equivalent(out, input, absent)) {
    throw InputError(fmt::format("{} is the input; choose another {}", out.string(), flag));
  }
  if (!force) {
    throw InputError(fmt::format("{} already exists; overwrite it with --force", out.string()));
  }
}

Json describe_graph(const Context& context, const Config& settings) {
  const LoadedGraph loaded = load_and_remark(context, settings_from(settings, loading_settings()));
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
  const std::string out = chosen.text("out");
  const std::string spec = graph_source(chosen).spec;
  context.ranks.on_root([&] { detail::admit_output(out, "--out", spec, force); });
  // A generator has no format of its own, so there --format can only mean the output's.
  if (context.ranks.max(context.ranks.is_root() && is_generator(spec)) != 0) {
    chosen.derive("out_format", chosen.text("format"));
    chosen.set("format", "auto");
  }
  chosen.derive("out_format", "auto");

  context.ranks.on_root([&] { require_writable_format(out, chosen.text("out_format")); });
  const LoadedGraph loaded = load_and_remark(context, chosen);
  const Graph graph = gather_graph(loaded.shard);
  context.ranks.on_root([&] {
    for (const std::string& loss :
         write_graph_file(out, graph, loaded.names, loaded.attributes, chosen.text("out_format"))) {
      context.warn(loss);
    }
  });
  return {out, graph.vertex_count(), graph.edge_count()};
}

}  // namespace lockstep::experiments
