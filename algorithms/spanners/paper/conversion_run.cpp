// The observer's side of the conversion: its base, its constants, and its figures.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/paper/conversion.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/algorithms/spanners/rivals/greedy_bounds.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr double noteworthy_iterations = 1e4;
/// Iterations, and iterations times the graph's size, beyond which a run would take hours.
constexpr double absurd_iterations = 1e6;
constexpr double absurd_work = 1e11;

struct DerivedConversion : Conversion {
  /// Whether there are as many iterations as Theorems 2.1 and 2.3 need.
  bool is_proved = false;
};

DerivedConversion derive_conversion(Experiment& experiment) {
  Settings& settings = experiment.settings();
  const VertexId vertices = experiment.shape().vertices;
  // A fault set that matters to an edge leaves out its two ends.
  const std::uint32_t faults = std::min(request_of(experiment).faults, std::max(vertices, 2U) - 2);
  settings.derive("keep_probability", faults == 0 ? 1 : 1.0 / std::max(faults, 2U));
  const double keep_probability = settings.real("keep_probability");
  const double needed = Conversion::iterations_needed(vertices, faults, keep_probability,
                                                      settings.real("failure_probability"));
  const auto size = static_cast<double>(vertices + experiment.graph().edge_count());
  if (!settings.has("iterations") && (needed > absurd_iterations || needed * size > absurd_work)) {
    throw InputError(
        fmt::format("the conversion needs {:.3g} iterations for {} faults, and would keep nearly "
                    "every edge; use "
                    "--algorithm auto or ft-greedy, or insist with --set iterations=N",
                    needed, faults));
  }
  const std::uint32_t iterations = derive_iterations(settings, needed);
  experiment.report("iterations_in_theory", needed);
  if (iterations < needed) {
    experiment.note(fmt::format("{} iterations are fewer than the {:.0f} that the guarantee needs",
                                iterations, needed));
  } else if (iterations > noteworthy_iterations) {
    experiment.note(
        fmt::format("this takes {} iterations; auto is faster and keeps fewer edges", iterations));
  }
  return {{keep_probability, iterations, schedule_from(settings)}, iterations >= needed};
}

const SpannerWays& find_base(const Registry& registry, std::string_view name) {
  std::vector<std::string> bases = {"greedy"};
  for (const Algorithm& algorithm : registry.algorithms()) {
    const SpannerWays* ways = spanner_ways(algorithm);
    if (ways == nullptr || !ways->as_base) continue;
    if (algorithm.name == name) return *ways;
    bases.push_back(algorithm.name);
  }
  throw InputError(fmt::format("base must be one of {}, not '{}'", fmt::join(bases, ", "), name));
}

/// Whether no sample has over 2qn vertices, except with the failure probability, by Chernoff.
bool has_small_samples(const Experiment& experiment, const Conversion& conversion) {
  const VertexId vertices = experiment.shape().vertices;
  return conversion.sample_bound(vertices) >= vertices ||
         conversion.keep_probability * vertices / 3 >=
             portable_log(conversion.iterations) + log_confidence(experiment.settings());
}

void report_size(Experiment& experiment, const DerivedConversion& conversion,
                 const std::optional<SpannerProgram::SizeBound>& base, std::string_view theorem) {
  if (!base || !conversion.is_proved || !has_small_samples(experiment, conversion)) return;
  experiment.report_bound(
      {"edges", static_cast<double>(experiment.subgraph().value().edge_count()),
       conversion.iterations * base->edges(conversion.sample_bound(experiment.shape().vertices)),
       fmt::format("{}: t f(2qn), with f from {}", theorem, base->source)});
}

void run_over_greedy(Experiment& experiment) {
  const DerivedConversion conversion = derive_conversion(experiment);
  experiment.build_on_root([&](const Graph& graph) {
    SpannerRequest request = request_of(experiment);
    // Costs order the edges only at stretch 2. Before format 3, so did lengths there.
    if (request.stretch == 2 && experiment.settings().old_rules().costs_at_stretch_two)
      request.weights_are = SpannerRequest::Weights::costs;
    const bool drops_weights =
        graph.weighted() && request.weights_are_costs() && request.stretch != 2;
    return convert_greedy(drops_weights ? without_weights(graph) : graph, request, conversion,
                          experiment.seed());
  });
  report_size(experiment, conversion, greedy_size_bound(experiment), "Theorem 2.1, w.h.p.");
}

void run_conversion(Experiment& experiment) {
  Settings& settings = experiment.settings();
  const GraphShape& shape = experiment.shape();
  settings.derive("base", shape.directed ? "greedy" : shape.weighted ? "baswana-sen" : "derbel");
  if (settings.text("base") == "greedy") return run_over_greedy(experiment);

  const SpannerProgram base =
      find_base(experiment.registry(), settings.text("base")).as_base(experiment);
  const DerivedConversion conversion = derive_conversion(experiment);
  experiment.plan_rounds(conversion.copies(base).rounds() + 1);
  experiment.set_subgraph(experiment.simulation().run_protocol(
      [&](Node& node) { return make_fault_tolerant(node, conversion, base); }));
  experiment.mark_announced();
  if (!conversion.is_proved) return;
  experiment.report_bound({"rounds", static_cast<double>(experiment.rounds_so_far()),
                           static_cast<double>(conversion.copies(base).rounds() + 1),
                           conversion.schedule == Schedule::parallel
                               ? "Theorem 2.3 with the iterations at once: (1 + base) + 1"
                               : "Theorem 2.3: t (1 + base) + 1"});
  report_size(experiment, conversion, base.size_bound, "Theorem 2.3, w.h.p.");
}

}  // namespace

Algorithm ft_conversion_algorithm() {
  return as_algorithm(
      {.name = "ft-conversion",
       .summary = "Theorems 2.1 and 2.3: the union of a base spanner over random vertex sets",
       .settings = {SettingSpec::text("base", std::nullopt,
                                      "derbel; baswana-sen if weighted; greedy if directed"),
                    schedule_setting(Schedule::sequential), iterations_setting(),
                    SettingSpec::real("keep_probability", std::nullopt, 1e-9, 1,
                                      "a vertex's, in a sample; by default 1/r, at most 1/2"),
                    failure_probability_setting()},
       .run = run_conversion,
       .runs_a_base = true});
}

}  // namespace lockstep::detail
