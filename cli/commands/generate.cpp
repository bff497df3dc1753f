#include <fmt/core.h>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/record/stored_run.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/sim/generators/generator.hpp"
#include "lockstep/sim/io/write.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

/// On the root. A run directory stands for its spanner, with all the graph's vertices.
NamedGraph graph_to_write(const Communicator& ranks, const Settings& settings) {
  const std::filesystem::path spec = settings.text("graph");
  std::error_code unreadable;
  if (ranks.max(ranks.is_root() && std::filesystem::is_directory(spec, unreadable)) == 0) {
    LoadedGraph loaded = load_and_remark(ranks, settings);
    return {gather_graph(loaded.shard), std::move(loaded.names), {}};
  }
  NamedGraph stored;
  ranks.on_root([&] {
    if (read_summary(spec).value("spanner", Json()).is_null()) {
      throw InputError(fmt::format("the run in {} built no spanner", spec.string()));
    }
    stored = read_stored_graph(spec);
    stored.graph = stored.graph.subgraph(read_stored_spanner(spec, stored));
  });
  return stored;
}

}  // namespace

ExitStatus generate_command(const CommandContext& context, const Arguments& arguments) {
  Settings settings = command_settings(arguments.overrides, {},
                                       {SettingSpec::text("out", std::nullopt, ""),
                                        SettingSpec::text("out_format", std::nullopt, "")});
  const std::string out = settings.text("out");
  context.ranks.on_root([&] {
    if (std::filesystem::is_regular_file(out) && !arguments.force) {
      throw InputError(fmt::format("{} already exists; overwrite it with --force", out));
    }
  });
  // A generator has no format of its own, so there --format can only mean the output's.
  const std::string spec = graph_source(settings).spec;
  if (context.ranks.max(context.ranks.is_root() && is_generator(spec)) != 0) {
    settings.derive("out_format", settings.text("format"));
    settings.set("format", "auto");
  }
  settings.derive("out_format", "auto");

  const NamedGraph loaded = graph_to_write(context.ranks, settings);
  const Graph& graph = loaded.graph;
  context.ranks.on_root([&] {
    for (const auto& loss :
         write_graph_file(out, graph, loaded.names, settings.text("out_format"))) {
      fmt::print(stderr, "warning: {}\n", loss);
    }
    fmt::print("wrote {} vertices and {} edges to {}\n", grouped(graph.vertex_count()),
               grouped(graph.edge_count()), out);
  });
  return ExitStatus::success;
}

}  // namespace lockstep::detail
