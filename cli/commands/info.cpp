#include <fmt/core.h>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/sim/graph/profile.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::detail {
namespace {

void print_json(const LoadedGraph& loaded, const Graph& graph, const GraphProfile& profile) {
  const Json weights = {{"min", profile.min_weight}, {"max", profile.max_weight}};
  fmt::print("{}", to_json_text({{"vertices", graph.vertex_count()},
                                 {"edges", graph.edge_count()},
                                 {"directed", graph.directed()},
                                 {"weighted", graph.weighted()},
                                 {"weights", graph.weighted() ? weights : Json()},
                                 {"degree",
                                  {{"min", profile.min_degree},
                                   {"mean", profile.mean_degree},
                                   {"max", profile.max_degree}}},
                                 {"isolated_vertices", profile.isolated_vertices},
                                 {"components", profile.components},
                                 {"largest_component", profile.largest_component},
                                 {"triangles", profile.triangles},
                                 {"loops_dropped", loaded.shard.simplification().loops},
                                 {"repeats_merged", loaded.shard.simplification().repeated_edges},
                                 {"format", loaded.format},
                                 {"warnings", loaded.warnings}}));
}

void print_text(const LoadedGraph& loaded, const Graph& graph, const GraphProfile& profile) {
  fmt::print("format      {}\nvertices    {} ({} isolated)\nedges       {}, {}\n", loaded.format,
             grouped(graph.vertex_count()), grouped(profile.isolated_vertices),
             grouped(graph.edge_count()), graph.directed() ? "directed" : "undirected");
  fmt::print(
      "weights     {}\n",
      graph.weighted() ? fmt::format("{} to {}", profile.min_weight, profile.max_weight) : "none");
  fmt::print("degree      {} to {}, mean {:.2f}\ncomponents  {}, the largest with {} vertices\n",
             grouped(profile.min_degree), grouped(profile.max_degree), profile.mean_degree,
             grouped(profile.components), grouped(profile.largest_component));
  fmt::print("triangles   {}\ndropped     {} loop(s), {} repeated edge(s)\n",
             grouped(profile.triangles), grouped(loaded.shard.simplification().loops),
             grouped(loaded.shard.simplification().repeated_edges));
}

}  // namespace

ExitStatus info_command(const CommandContext& context, const Arguments& arguments) {
  const LoadedGraph loaded =
      load_and_remark(context.ranks, command_settings(arguments.overrides, {}));
  const Graph graph = gather_graph(loaded.shard);
  context.ranks.on_root(
      [&] { (arguments.json ? print_json : print_text)(loaded, graph, profile_of(graph)); });
  return ExitStatus::success;
}

}  // namespace lockstep::detail
