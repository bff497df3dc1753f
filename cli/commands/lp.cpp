#include <fmt/core.h>

#include "lockstep/algorithms/two_spanner/lp_settings.hpp"
#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

std::vector<SettingSpec> own_settings() {
  return {SettingSpec::choice("solver", std::nullopt, {"first-order", "simplex", "integer"}, ""),
          relaxation_setting(), SettingSpec::real("gap", 0.01, 1e-9, 10, ""),
          SettingSpec::real("time_limit", 60, 0.001, 1e9, "")};
}

lp::Options options_from(Settings& settings, const Communicator& ranks) {
  const std::string& relaxation = settings.text("relaxation");
  const bool is_papers = relaxation == "knapsack-cover";
  settings.derive("solver", is_papers ? "first-order" : "simplex");
  const std::string& solver = settings.text("solver");
  if (solver == "first-order" && !is_papers) {
    throw InputError(fmt::format("the {} relaxation needs --solver simplex", relaxation));
  }
  return {.solver = solver == "first-order" ? lp::Solver::first_order
                    : solver == "simplex"   ? lp::Solver::simplex
                                            : lp::Solver::integer,
          .relaxation = relaxation_from(settings),
          .gap = settings.real("gap"),
          .threads = settings.count("threads") != 0 ? settings.count("threads") : ranks.own_cores(),
          .time_limit_s = settings.real("time_limit")};
}

void solve_and_print(const Graph& graph, const Settings& settings, lp::Options options, bool json) {
  Progress progress(true);
  options.on_progress = [&](const lp::Progress& now) {
    if (!progress.due()) return;
    progress.show(fmt::format("iteration {}: between {:.6g} and {:.6g}", now.iterations,
                              now.lower_bound, now.value));
  };
  const Stopwatch clock;
  const lp::Solution solution = lp::solve(lp_problem(graph, settings.count("faults")), options);
  const double seconds = clock.seconds();
  progress.clear();

  const double excess = solution.value - solution.lower_bound;
  const double gap = excess > 0 ? excess / solution.lower_bound : 0;
  if (json) {
    return fmt::print("{}", to_json_text({{"value", solution.value},
                                          {"lower_bound", solution.lower_bound},
                                          {"gap", gap},
                                          {"converged", solution.converged},
                                          {"seconds", seconds},
                                          {"iterations", solution.iterations},
                                          {"paths", solution.paths},
                                          {"solver", settings.text("solver")},
                                          {"relaxation", settings.text("relaxation")},
                                          {"faults", settings.whole("faults")},
                                          {"vertices", graph.vertex_count()},
                                          {"edges", graph.edge_count()}}));
  }
  fmt::print("value        {:.10g} (of a feasible solution)\nlower bound  {:.10g} (proved)\n",
             solution.value, solution.lower_bound);
  fmt::print("gap          {:.3g}%{}\n", 100 * gap,
             solution.converged ? "" : " (stopped at its limit, before reaching the goal)");
  fmt::print("solver       {}, {} two-hop paths, {} iterations, {:.2f} s\n",
             settings.text("solver"), grouped(solution.paths), grouped(solution.iterations),
             seconds);
}

}  // namespace

ExitStatus lp_command(const CommandContext& context, const Arguments& arguments) {
  Settings settings = command_settings(arguments.overrides, {"faults", "threads"}, own_settings());
  const lp::Options options = options_from(settings, context.ranks);
  const LoadedGraph loaded = load_and_remark(context.ranks, settings);
  refuse_negative_weights(loaded);
  const Graph graph = gather_graph(loaded.shard);
  context.ranks.on_root([&] { solve_and_print(graph, settings, options, arguments.json); });
  return ExitStatus::success;
}

}  // namespace lockstep::detail
