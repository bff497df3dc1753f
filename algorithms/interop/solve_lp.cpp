#include "lockstep/algorithms/interop/solve_lp.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "lockstep/algorithms/interop/command_settings.hpp"
#include "lockstep/algorithms/problems/spanner.hpp"
#include "lockstep/algorithms/two_spanner/lp_settings.hpp"
#include "lockstep/experiments/config/load.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::spanners {

namespace {

std::vector<SettingSpec> lp_settings() {
  std::vector<SettingSpec> specs = detail::loading_settings_with({"faults", "threads"});
  specs.insert(
      specs.end(),
      {SettingSpec::choice("solver", std::nullopt, {"first-order", "simplex", "integer"}, ""),
       detail::relaxation_setting(), SettingSpec::real("gap", 0.01, 1e-9, 10, ""),
       SettingSpec::real("time_limit", 60, 0.001, 1e9, "")});
  return specs;
}

lp::Options lp_options(Settings& settings, const Communicator& ranks) {
  const std::string& relaxation = settings.text("relaxation");
  const bool is_papers = relaxation == "knapsack-cover";
  settings.derive("solver", is_papers ? "first-order" : "simplex");
  const std::string& solver = settings.text("solver");
  if (solver == "first-order" && !is_papers) {
    throw InputError(fmt::format("the {} relaxation needs --solver simplex", relaxation));
  }
  if (solver != "first-order") detail::require_exact_solvers("the " + solver + " solver");
  return {.solver = solver == "first-order" ? lp::Solver::first_order
                    : solver == "simplex"   ? lp::Solver::simplex
                                            : lp::Solver::integer,
          .relaxation = detail::relaxation_from(settings),
          .gap = settings.real("gap"),
          .threads = ranks.threads(settings.count("threads")),
          .time_limit_s = settings.real("time_limit")};
}

experiments::Json solve_whole(const Graph& graph, const Settings& settings, lp::Options options,
                              bool show_progress) {
  detail::Progress progress(show_progress);
  options.on_progress = [&](const lp::Progress& now) {
    if (!progress.due()) return;
    progress.show(fmt::format("iteration {}: between {:.6g} and {:.6g}", now.iterations,
                              now.lower_bound, now.value));
  };
  const detail::Stopwatch clock;
  const lp::Solution solution = lp::solve(lp_problem(graph, settings.count("faults")), options);
  progress.clear();
  const double excess = solution.value - solution.lower_bound;
  return {{"value", solution.value},
          {"lower_bound", solution.lower_bound},
          {"gap", excess > 0 ? excess / solution.lower_bound : 0},
          {"converged", solution.converged},
          {"seconds", clock.seconds()},
          {"iterations", solution.iterations},
          {"paths", solution.paths},
          {"solver", settings.text("solver")},
          {"relaxation", settings.text("relaxation")},
          {"faults", settings.whole("faults")},
          {"vertices", graph.vertex_count()},
          {"edges", graph.edge_count()}};
}

}  // namespace

experiments::Json solve_lp(const experiments::Context& context,
                           const experiments::Config& settings) {
  Settings chosen = settings_from(settings, lp_settings());
  const lp::Options options = lp_options(chosen, context.ranks);
  const LoadedGraph loaded = load_and_remark(context, chosen);
  refuse_negative_weights(loaded);
  const Graph graph = gather_graph(loaded.shard);
  experiments::Json solution;
  context.ranks.on_root(
      [&] { solution = solve_whole(graph, chosen, options, context.show_progress); });
  return experiments::detail::from_root(context.ranks, solution);
}

}  // namespace lockstep::spanners
