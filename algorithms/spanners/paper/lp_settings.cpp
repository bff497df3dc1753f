#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"

#include <fmt/format.h>

#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {

std::vector<SettingSpec> lp_rounding_settings() {
  return {SettingSpec::choice("solver", "first-order", {"first-order", "simplex"}, "for the LPs"),
          SettingSpec::real("gap", std::nullopt, 1e-9, 10,
                            "how far above its lower bound an LP may stop; by default 0.01"),
          SettingSpec::real("alpha", std::nullopt, 0, 1e9,
                            "the rounding's inflation; by default what the proof needs")};
}

SettingSpec relaxation_setting() {
  return SettingSpec::choice("relaxation", "knapsack-cover", {"knapsack-cover", "plain", "dk10"},
                             "the paper's LP, or one of the two weaker ones");
}

lp::Relaxation relaxation_from(const Settings& settings) {
  const std::string& name = settings.text("relaxation");
  if (name == "triangle") return lp::Relaxation::triangle;
  if (name == "plain") return lp::Relaxation::plain;
  return name == "dk10" ? lp::Relaxation::dk10 : lp::Relaxation::knapsack_cover;
}

void require_exact_solvers(std::string_view wanted_by) {
  if (lp::has_exact_solvers()) return;
  throw InputError(fmt::format(
      "{} needs Clp and Cbc, which this build lacks; install them and build again", wanted_by));
}

LpRequest derive_lp_request(Experiment& experiment, double default_gap) {
  Settings& settings = experiment.settings();
  settings.derive("gap", default_gap);
  if (settings.text("solver") == "simplex") require_exact_solvers("solver=simplex");
  return {request_of(experiment).faults,
          settings.text("solver") == "simplex" ? lp::Solver::simplex : lp::Solver::first_order,
          settings.real("gap")};
}

// An edge that is r' paths short of certain ones expects r' (alpha - 1) more, and by Chernoff's
// bound gets fewer than r' with probability below exp(-(alpha - 3) / 2). There are under n^2 edges.
double proved_alpha(const Experiment& experiment) {
  const double log_n = log_vertices(experiment.shape());
  return std::max(12 * log_n, 4 * log_n + 2 * log_confidence(experiment.settings()) + 3);
}

double derive_alpha(Experiment& experiment) {
  experiment.settings().derive("alpha", proved_alpha(experiment));
  return experiment.settings().real("alpha");
}

void report_cost_ratio(Experiment& experiment, double limit, std::string source) {
  const std::optional<LpFigures>& lp = experiment.findings().lp;
  if (!lp || !lp->converged || lp->lower_bound <= 0 || experiment.terms().has_costs()) return;
  const double cost = total_weight(experiment.subgraph().value());
  experiment.report_bound(
      {"cost over the LP's lower bound", cost / lp->lower_bound, limit, std::move(source)});
}

void note_unconverged_lps(Experiment& experiment, std::uint64_t count) {
  if (count == 0) return;
  experiment.note(
      fmt::format("{} LP(s) stopped before reaching the gap; their solutions are "
                  "feasible and their bounds proved all the same",
                  count));
}

}  // namespace lockstep::detail
