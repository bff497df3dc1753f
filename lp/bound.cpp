#include "lockstep/lp/bound.hpp"

#include <cmath>
#include <stdexcept>

#include "lockstep/lp/core/presolve.hpp"
#include "lockstep/lp/core/two_hop_paths.hpp"
#include "lockstep/lp/triangle/solver.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::lp {
namespace {

using lockstep::detail::ProgressSpan;

/// At effort 1, for each edge and each of its first so many paths.
constexpr double work_a_path = 5'000;
constexpr double most_paths_an_edge = 16;
/// The same for the paper's LP, in steps. It is near its optimum long before.
constexpr double most_directed_steps = 1000;

double part_bound(const Problem& problem, const detail::Part& part, const BoundOptions& options,
                  detail::Team& team) {
  const detail::Covering& covering = part.covering;
  std::vector<Edge> edges;
  for (const detail::EdgeId edge : part.edges) edges.push_back(problem.edges[edge]);
  const bool is_whole = detail::are_whole(covering.cost);
  const auto rounded = [&](double bound) { return is_whole ? std::ceil(bound) : bound; };
  const auto is_enough = [&](double bound) {
    if (!options.is_known) return false;
    double known = 0;
    for (const detail::EdgeId edge : part.edges)
      known += options.is_known(edge) ? problem.edges[edge].cost : 0;
    return rounded(bound) >= known;
  };
  if (problem.directed) {
    const auto carry_on = [&](const Progress& now) {
      const double steps = options.effort * most_directed_steps;
      const auto taken = static_cast<double>(now.iterations);
      return taken < steps && ProgressSpan::report("proving a lower bound", taken / steps);
    };
    return rounded(solve_first_order(covering, {.gap = 1e-3}, team, carry_on).lower_bound);
  }
  const double paths =
      std::min(static_cast<double>(covering.paths.size()), most_paths_an_edge * covering.size());
  return rounded(bound_by_spoke_cuts(
      covering, edges, options.effort * work_a_path * (paths + covering.size()), is_enough, team));
}

}  // namespace

double integer_bound(const Problem& problem, const BoundOptions& options) {
  problem.validate();
  if (!(options.effort >= 0) || options.threads == 0) {
    throw std::invalid_argument("a bound needs an effort of at least 0, and a thread");
  }
  detail::Team team(options.threads);
  const detail::Presolved presolved =
      presolve(list_two_hop_paths(problem, team), Relaxation::triangle);
  double bound = presolved.fixed_cost;
  bool is_whole = true;
  for (const Edge& edge : problem.edges) is_whole = is_whole && edge.cost == std::floor(edge.cost);
  // The largest part starts first, on the thread whose progress is shown.
  std::vector<double> bounds(presolved.parts.size());
  team.for_each(bounds.size(), [&](std::size_t turn) {
    const std::size_t part = bounds.size() - 1 - turn;
    const ProgressSpan span(turn == 0 ? 0 : 1, 1);
    if (!ProgressSpan::must_end())
      bounds[part] = part_bound(problem, presolved.parts[part], options, team);
  });
  for (const double of_part : bounds) bound += of_part;
  // Sums of whole numbers below 2^53 are exact.
  const double rounding =
      static_cast<double>(problem.edges.size()) * std::numeric_limits<double>::epsilon();
  return is_whole && bound < 0x1p53 ? bound : bound * (1 - rounding);
}

}  // namespace lockstep::lp
