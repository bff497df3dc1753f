#include "lockstep/algorithms/spanners/problem/references.hpp"

#include <nlohmann/json.hpp>

#include "lockstep/algorithms/spanners/problem/lp_problem.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/lp/solve.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

double lp_optimum(const Graph& graph, const Settings& settings, const Registry& /*registry*/) {
  const unsigned threads = Communicator().threads(settings.count("threads"));
  return lp::solve(lp_problem(graph, settings.count("faults")), {.threads = threads}).lower_bound;
}

/// The settings that say which spanner is wanted, and those that the graph alone cannot serve.
std::vector<std::string> question() {
  return {"stretch", "faults", "fault_kind", "weights_are", "minimise", "keep", "cost_key"};
}

/// A figure of what `auto` finds at its defaults.
double of_auto(const Graph& graph, const Settings& asked, const Registry& registry,
               const std::string& figure) {
  if (!asked.text_or_empty("keep").empty() || !asked.text("cost_key").empty() || is_plan(asked) ||
      adds_candidates(asked))
    throw InputError(
        "auto_edges and proved_bound know no keep, cost_key or plan; run auto in the sweep");
  Settings settings = registry.settings_for("auto");
  for (const std::string& name : question()) {
    if (const auto& value = asked.value(name)) settings.set(name, *value);
  }
  settings.set("threads", asked.whole("threads"));
  settings.set("lower_bound", figure == "lower_bound");
  const LoadedGraph loaded{Shard({}, graph), VertexNames::numbered(graph.vertex_count())};
  return registry.perform(loaded, settings, {}).check.value().figures->at(figure).get<double>();
}

}  // namespace

std::vector<experiments::Reference> spanner_references() {
  const auto auto_figure = [](const char* name, const char* figure) {
    return experiments::Reference{
        name, question(),
        [figure](const Graph& graph, const Settings& settings, const Registry& registry) {
          return of_auto(graph, settings, registry, figure);
        }};
  };
  return {{"lp_optimum", {"faults"}, lp_optimum},
          auto_figure("auto_edges", "edges"),
          auto_figure("proved_bound", "lower_bound")};
}

}  // namespace lockstep::detail
