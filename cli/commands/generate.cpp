#include <fmt/core.h>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/sim/generators/generator.hpp"
#include "lockstep/sim/io/write.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {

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

  const LoadedGraph loaded = load_and_remark(context.ranks, settings);
  const Graph graph = gather_graph(loaded.shard);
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
