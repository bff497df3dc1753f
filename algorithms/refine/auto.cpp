// The default: a distributed start chosen from the stretch, followed by refinement. It uses wide
// clusters and few iterations. Neither would do for the paper's proofs, but here validity comes
// from repair and size from search.
#include <fmt/core.h>

#include "lockstep/algorithms/experiment/builtin.hpp"
#include "lockstep/algorithms/experiment/shared_settings.hpp"
#include "lockstep/algorithms/spanners/local_greedy.hpp"
#include "lockstep/algorithms/two_spanner/ft2_distributed.hpp"
#include "lockstep/algorithms/two_spanner/lp_settings.hpp"

namespace lockstep::detail {
namespace {

constexpr std::int64_t default_iterations = 3;

/// Just enough inflation that an edge at one half is always bought.
constexpr double default_alpha = 2;

void run_auto(Experiment& experiment) {
  Settings& settings = experiment.settings();
  const SpannerRequest request = experiment.request();
  const Decomposition decomposition = Decomposition::wide(experiment.shape(), request);
  const std::uint32_t iterations = settings.count("iterations");
  const auto name_pipeline = [&](std::string_view start) {
    const std::string_view goal =
        experiment.shape().weighted && request.weights_are_costs() ? "least cost" : "fewest edges";
    experiment.note(
        fmt::format("auto runs {}, then repair, prune and search for the {}", start, goal));
  };

  if (request.stretch != 2) {
    name_pipeline("ft-local-greedy on wide clusters");
    return run_local_greedy(
        experiment, {decomposition, request, experiment.seed(), iterations, Schedule::parallel});
  }
  name_pipeline("ft2-distributed on wide clusters (parallel schedule, tight averaging)");
  settings.derive("alpha", default_alpha);
  run_ft2(experiment, {.cluster_lp = cluster_lp_task(decomposition, derive_lp_request(experiment)),
                       .iterations = iterations,
                       .schedule = Schedule::parallel,
                       .averaging = Averaging::tight,
                       .alpha = settings.real("alpha")});
}

}  // namespace

Algorithm auto_algorithm() {
  Algorithm algorithm{
      .name = "auto",
      .summary = "the distributed pipeline that gives the smallest valid spanner",
      .kind = Algorithm::Kind::distributed_spanner,
      .settings = {SettingSpec::whole("iterations", default_iterations, 1, 1000,
                                      "decompositions that the start is built from")},
      .run = run_auto,
      .always_refined = true};
  algorithm.add_settings(lp_rounding_settings());
  return algorithm;
}

}  // namespace lockstep::detail
