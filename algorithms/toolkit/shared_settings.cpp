#include "lockstep/algorithms/toolkit/shared_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lockstep/support/error.hpp"
#include "lockstep/support/portable_math.hpp"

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

std::uint64_t highest_identifier(const Experiment& experiment) {
  const VertexId vertices = std::max<VertexId>(experiment.shape().vertices, 1);
  if (!experiment.settings().has("id_exponent")) return vertices - 1;
  const double space =
      1.000001 * portable_exp(std::min(
                     50.0, experiment.settings().real("id_exponent") * portable_log(vertices)));
  return space < 0x1p64 ? static_cast<std::uint64_t>(space) : ~std::uint64_t{0};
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

}  // namespace lockstep::detail
