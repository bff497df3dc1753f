#include "lockstep/experiments/config/load.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/trial/general_settings.hpp"

namespace lockstep::experiments {

void remark_on_reading(const Context& context, const std::string& columns,
                       const std::vector<std::string>& warnings) {
  if (!columns.empty()) context.note("columns taken: " + columns);
  for (const std::string& warning : warnings) context.warn(warning);
}

LoadedGraph load_and_remark(const Context& context, const Settings& settings) {
  LoadedGraph graph = load_shard(context.ranks, graph_source(settings), partition_method(settings));
  remark_on_reading(context, graph.columns, graph.warnings);
  const auto [loops, repeats] = graph.shard.simplification();
  if (loops + repeats > 0) {
    context.note(
        fmt::format("dropped {} loop(s), and merged {} repeated edge(s) keeping the lightest",
                    fmt::group_digits(loops), fmt::group_digits(repeats)));
  }
  return graph;
}

}  // namespace lockstep::experiments
