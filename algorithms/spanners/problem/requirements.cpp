#include "lockstep/algorithms/spanners/problem/requirements.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {

void take_weights_as_costs(const LoadedGraph& graph, Settings& settings, std::string_view who) {
  if (!graph.shard.shape().weighted || settings.old_rules().costs_at_stretch_two) return;
  const std::string said = settings.text_or_empty("weights_are");
  const Attributes& attributes = graph.attributes;
  std::string evidence = said == "lengths" ? "weights_are says that they are lengths" : "";
  if (said.empty() &&
      (attributes.weights_are_measured || settings.text("lengths_from") != "none")) {
    evidence = "these are distances between places";
  } else if (said.empty() && names_a_length(attributes.weight_name)) {
    evidence = fmt::format("these are called {}", excerpt(attributes.weight_name));
  }
  evidence = graph.shard.ranks().broadcast_text(evidence);
  if (evidence.empty()) return settings.set("weights_are", "costs");
  throw InputError(
      fmt::format("{} counts hops and takes the weights as costs, but {}; --set weights_are=costs "
                  "does so all the same, and run --algorithm auto counts lengths",
                  who, evidence));
}

void require_stretch_two(Experiment& experiment) {
  if (request_of(experiment).stretch == 2) {
    return take_weights_as_costs(experiment.loaded(), experiment.settings(),
                                 experiment.settings().text("algorithm"));
  }
  throw InputError(
      fmt::format("{} builds spanners of stretch 2 only; for stretch {} use auto or "
                  "ft-conversion",
                  experiment.settings().text("algorithm"), request_of(experiment).stretch));
}

void require_no_faults(Experiment& experiment) {
  if (request_of(experiment).faults == 0) return;
  throw InputError(
      fmt::format("{0} tolerates no faults; use --algorithm ft-conversion --set base={0}, "
                  "or --algorithm auto",
                  experiment.settings().text("algorithm")));
}

void require_undirected(Experiment& experiment, std::string_view algorithm) {
  if (!experiment.shape().directed) return;
  throw InputError(
      fmt::format("{} needs an undirected graph; add --undirected, or use greedy, "
                  "ft-greedy or auto, which take directions",
                  algorithm));
}

std::uint32_t odd_stretch_levels(Experiment& experiment) {
  const double stretch = request_of(experiment).stretch;
  const auto levels = static_cast<std::uint32_t>((stretch + 1) / 2);
  if (2.0 * levels - 1 != stretch) {
    experiment.note(
        fmt::format("this construction has odd stretches only, so stretch {} is built as "
                    "stretch {}",
                    stretch, 2 * levels - 1));
  }
  return levels;
}

}  // namespace lockstep::detail
