#include "lockstep/algorithms/experiment/shared_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/algorithms/experiment/goal_settings.hpp"
#include "lockstep/experiments/trial/general_settings.hpp"
#include "lockstep/sim/io/roles.hpp"
#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/portable_math.hpp"

namespace lockstep::detail {
namespace {

constexpr double most_iterations = 1e9;

}  // namespace

SettingSpec failure_probability_setting() {
  return SettingSpec::real("failure_probability", 0.01, 1e-300, 0.5,
                           "what derived constants allow each random step to fail with");
}

SettingSpec schedule_setting(Schedule fallback) {
  return SettingSpec::choice("schedule", fallback == Schedule::parallel ? "parallel" : "sequential",
                             {"sequential", "parallel"},
                             "iterations one after another, or all at once");
}

SettingSpec iterations_setting() {
  return SettingSpec::whole("iterations", std::nullopt, 1, most_iterations,
                            "independent repetitions; by default as many as the proof needs");
}

Schedule schedule_from(const Settings& settings) {
  return settings.text("schedule") == "parallel" ? Schedule::parallel : Schedule::sequential;
}

double log_vertices(const GraphShape& shape) {
  return portable_log(std::max<VertexId>(shape.vertices, 2));
}

double log_confidence(const Settings& settings) {
  return -portable_log(settings.real("failure_probability"));
}

std::uint32_t derive_iterations(Settings& settings, double needed) {
  if (!settings.has("iterations") && !(needed <= most_iterations)) {
    throw InputError(
        fmt::format("these settings need {:.3g} iterations; to run fewer, without the "
                    "guarantee, use --set iterations=N",
                    needed));
  }
  settings.derive("iterations", std::max(1.0, std::ceil(needed)));
  return settings.count("iterations");
}

void take_weights_as_costs(const LoadedGraph& graph, Settings& settings, std::string_view who) {
  if (!graph.shard.shape().weighted || settings.predate_format(3)) return;
  const std::string said = goal_value(settings, "weights_are");
  const Attributes& attributes = graph.attributes;
  std::string evidence = said == "lengths" ? "weights_are says that they are lengths" : "";
  if (said.empty() && (attributes.weights_are_measured ||
                       experiments::detail::general_value(settings, "lengths_from") != "none")) {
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
  if (experiment.request().stretch == 2) {
    return take_weights_as_costs(experiment.loaded(), experiment.settings(),
                                 experiment.settings().text("algorithm"));
  }
  throw InputError(
      fmt::format("{} builds spanners of stretch 2 only; for stretch {} use auto or "
                  "ft-conversion",
                  experiment.settings().text("algorithm"), experiment.request().stretch));
}

void require_no_faults(Experiment& experiment) {
  if (experiment.request().faults == 0) return;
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
  const double stretch = experiment.request().stretch;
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
