#include "lockstep/algorithms/calls/solve_lp.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "lockstep/algorithms/calls/command_settings.hpp"
#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/experiments/graphs.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/graph/io/output_file.hpp"
#include "lockstep/lp/mps.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::spanners {

namespace {

std::vector<SettingSpec> lp_settings() {
  std::vector<SettingSpec> specs =
      detail::loading_settings_with({"faults", "threads", "weights_are"});
  specs.insert(
      specs.end(),
      {SettingSpec::choice("solver", std::nullopt, {"first-order", "simplex", "integer"}, ""),
       SettingSpec::choice("relaxation", "knapsack-cover",
                           {"knapsack-cover", "triangle", "plain", "dk10"}, ""),
       SettingSpec::text("mps", std::nullopt, ""), SettingSpec::flag("force", false, ""),
       SettingSpec::real("gap", 0.01, 1e-9, 10, ""),
       SettingSpec::real("time_limit", std::nullopt, 0.001, 1e9, "")});
  return specs;
}

lp::Options lp_options(Settings& settings, const Communicator& ranks) {
  const std::string& relaxation = settings.text("relaxation");
  const bool needs_simplex = relaxation == "plain" || relaxation == "dk10";
  settings.derive("solver", needs_simplex ? "simplex" : "first-order");
  const std::string& solver = settings.text("solver");
  if (solver == "first-order" && needs_simplex) {
    throw InputError(fmt::format("the {} relaxation needs --solver simplex", relaxation));
  }
  if (solver != "first-order") detail::require_exact_solvers("the " + solver + " solver");
  return {.solver = solver == "first-order" ? lp::Solver::first_order
                    : solver == "simplex"   ? lp::Solver::simplex
                                            : lp::Solver::integer,
          .relaxation = detail::relaxation_from(settings),
          .gap = settings.real("gap"),
          .threads = ranks.threads(settings.count("threads")),
          .time_limit_s = settings.has("time_limit") ? std::optional(settings.real("time_limit"))
                                                     : std::nullopt};
}

void write_mps_file(const std::string& path, const lp::Problem& problem,
                    const lp::Options& options) {
  detail::OutputFile file{std::filesystem::path(path)};
  lp::write_mps(problem, options, [&](std::string_view text) { file.text() += text; });
  file.commit();
}

experiments::Json solve_whole(const Graph& graph, const Settings& settings, lp::Options options,
                              bool show_progress) {
  detail::Progress progress(show_progress);
  options.on_progress = [&](const lp::Progress& now) {
    if (!progress.due()) return;
    progress.show(fmt::format("iteration {}: between {:.6g} and {:.6g}", now.iterations,
                              now.lower_bound, now.value));
  };
  const lp::Problem problem = lp_problem(graph, settings.count("faults"));
  if (settings.has("mps")) write_mps_file(settings.text("mps"), problem, options);
  const detail::Stopwatch clock;
  const lp::Solution solution = lp::solve(problem, options);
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
          {"scope", "in hops"},
          {"faults", settings.whole("faults")},
          {"vertices", graph.vertex_count()},
          {"edges", graph.edge_count()}};
}

}  // namespace

experiments::Json solve_lp(const experiments::Context& context,
                           const experiments::Config& settings) {
  Settings chosen = settings_from(settings, lp_settings());
  const lp::Options options = lp_options(chosen, context.ranks);
  if (chosen.has("mps")) {
    context.ranks.on_root([&] {
      experiments::detail::admit_output(chosen.text("mps"), "--mps",
                                        experiments::graph_source(chosen).spec,
                                        chosen.flag("force"));
    });
  }
  GraphSource source = experiments::graph_source(chosen);
  if (!source.cost_key.empty())
    throw InputError("the LP's costs are the weights; use weight_key in place of cost_key");
  // Under vertex faults and in hops, only the cheapest of parallel links is of use.
  source.parallel_links = ParallelLinks::merge;
  const LoadedGraph loaded = load_and_remark(context, source, chosen);
  refuse_negative_weights(loaded);
  detail::take_weights_as_costs(loaded, chosen, "the LP");
  if (options.relaxation == lp::Relaxation::triangle && loaded.shard.shape().directed) {
    throw InputError(
        "the triangle relaxation does not hold for arcs; leave it out, or read the graph with "
        "--undirected");
  }
  const Graph graph = gather_graph(loaded.shard);
  experiments::Json solution;
  context.ranks.on_root(
      [&] { solution = solve_whole(graph, chosen, options, context.show_progress); });
  return experiments::detail::from_root(context.ranks, solution);
}

}  // namespace lockstep::spanners
