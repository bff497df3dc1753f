#include "lockstep/algorithms/experiment/outcome.hpp"

#include <fmt/core.h>

#include <bit>

#include "lockstep/algorithms/refine/refine.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/memory_limit.hpp"

namespace lockstep {
namespace {

/// Four IDs, and at least a machine word.
std::int64_t default_bandwidth(VertexId vertices) {
  return std::max<std::int64_t>(8, (4 * std::bit_width(vertices) + 7) / 8);
}

void run_algorithm(const Algorithm& algorithm, Experiment& experiment) {
  algorithm.run(experiment);
  if (!algorithm.builds_spanner()) return;
  if (!experiment.spanner()) throw std::logic_error(algorithm.name + " gave no spanner");
  if (algorithm.always_refined || experiment.settings().flag("refine")) refine(experiment);
}

void collect_from_engine(Experiment& experiment, Outcome& outcome) {
  Simulation& simulation = experiment.simulation();
  detail::Engine& engine = simulation.engine();
  outcome.statistics = simulation.statistics();
  outcome.trace = simulation.trace();
  outcome.senders_by_active_round = engine.observer().senders_by_active_round();
  outcome.effort.bytes_between_ranks = experiment.ranks().sum(engine.bytes_to_other_ranks());
  outcome.effort.jobs_solved = engine.job_runner().solved();
  outcome.effort.jobs_reused = engine.job_runner().reused();
}

void check_spanner(const Shard& graph, Outcome& outcome, detail::Progress* progress) {
  const detail::Stopwatch clock;
  CheckedSpanner& spanner = outcome.spanner.value();
  const Settings& settings = outcome.settings;
  spanner.cost = total_weight(spanner.edges);
  spanner.verdict = verify_spanner(graph, spanner.edges, request_from(settings),
                                   verify_options_from(settings, progress));
  outcome.digest = detail::mix(outcome.digest, graph_digest(spanner.edges));
  outcome.effort.verify_s = clock.seconds();
}

}  // namespace

VerifyOptions verify_options_from(const Settings& settings, detail::Progress* progress) {
  return {static_cast<std::uint64_t>(settings.whole("verify_budget")), settings.count("threads"),
          progress};
}

void refuse_negative_weights(const LoadedGraph& graph) {
  if (graph.first_negative_weight.empty()) return;
  throw InputError(
      fmt::format("{} is negative, and so is neither a cost nor a length; add "
                  "--unweighted to ignore the weights",
                  graph.first_negative_weight));
}

Outcome perform_run(const LoadedGraph& graph, Settings settings, const Registry& registry,
                    RunHooks hooks) {
  const Algorithm& algorithm = registry.find(settings.text("algorithm"));
  if (algorithm.builds_spanner()) refuse_negative_weights(graph);
  settings.derive("bandwidth", default_bandwidth(graph.shard.shape().vertices));

  // Making the run directory is not the simulation's time.
  detail::Stopwatch clock;
  hooks.on_start = [&clock, on_start = std::move(hooks.on_start)](const Settings& derived) {
    if (on_start) on_start(derived);
    clock = detail::Stopwatch();
  };
  Outcome outcome;
  {
    // The engine's memory goes back before the check takes its own.
    Experiment experiment(graph, std::move(settings), registry, hooks);
    const auto phase = [&] {
      return std::string(experiment.started() ? experiment.simulation().engine().current_phase()
                                              : "start");
    };
    try {
      run_algorithm(algorithm, experiment);
    } catch (const detail::UnrecordedJob&) {
      outcome.left_record_in_phase = phase();
    } catch (const std::bad_alloc&) {
      throw detail::OutOfMemory(phase());
    }
    outcome.effort.simulate_s = clock.seconds();
    collect_from_engine(experiment, outcome);
    outcome.settings = experiment.settings();
    outcome.sequential = experiment.sequential();
    outcome.findings = std::move(experiment.findings());
    if (auto edges = experiment.take_spanner()) outcome.spanner.emplace().edges = std::move(*edges);
  }
  outcome.digest = outcome.statistics.digest;
  try {
    if (outcome.spanner && !outcome.left_record_in_phase)
      check_spanner(graph.shard, outcome, hooks.progress);
  } catch (const std::bad_alloc&) {
    throw detail::OutOfMemory("verify");
  }
  return outcome;
}

}  // namespace lockstep
