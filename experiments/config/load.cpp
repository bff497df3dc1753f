#include "lockstep/experiments/config/load.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/trial/general_settings.hpp"
#include "lockstep/sim/io/points/candidates.hpp"

namespace lockstep::experiments {

void remark_on_reading(const Context& context, const std::string& columns,
                       const std::vector<std::string>& warnings) {
  if (!columns.empty()) context.note("columns taken: " + columns);
  for (const std::string& warning : warnings) context.warn(warning);
}

std::string candidates_of(const LoadedGraph& graph) {
  const AttributeColumn* column =
      find_attribute(graph.attributes.graph, lockstep::detail::candidates_attribute);
  return std::string(column == nullptr ? "" : column->value(0).value_or(""));
}

LoadedGraph load_and_remark(const Context& context, const Settings& settings) {
  LoadedGraph graph = load_shard(context.ranks, graph_source(settings), partition_method(settings));
  remark_on_reading(context, graph.columns, graph.warnings);
  if (const std::string candidates = candidates_of(graph); !candidates.empty()) {
    context.note(
        fmt::format("the graph joins only {}, and all results are about that graph; "
                    "the setting neighbours changes it",
                    candidates));
  }
  const auto [loops, repeats] = graph.shard.simplification();
  if (loops + repeats > 0) {
    context.note(
        fmt::format("dropped {} loop(s), and merged {} repeated edge(s) keeping the lightest",
                    fmt::group_digits(loops), fmt::group_digits(repeats)));
  }
  return graph;
}

}  // namespace lockstep::experiments
