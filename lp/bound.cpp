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

/// The parts come from the smallest up.
std::vector<double> bounds_of_parts(const Problem& problem, std::span<const detail::Part> parts,
                                    const BoundOptions& options, detail::Team& team) {
  std::vector<double> bounds(parts.size());
  const auto bound_part = [&](std::size_t part) {
    if (!ProgressSpan::must_end()) bounds[part] = part_bound(problem, parts[part], options, team);
  };
  if (!ProgressSpan::deadlines().of_job.exists()) {
    // The largest starts first, on the thread whose progress is shown.
    team.for_each(parts.size(), [&](std::size_t turn) {
      const ProgressSpan span(turn == 0 ? 0 : 1, 1);
      bound_part(parts.size() - 1 - turn);
    });
    return bounds;
  }
  // Each gets its share of the time, since the first steps on a part prove the most.
  const auto size_of = [&](std::size_t part) {
    return static_cast<double>(parts[part].covering.paths.size() + 1);
  };
  double all = 0;
  for (std::size_t part = 0; part < parts.size(); ++part) all += size_of(part);
  double done = 0;
  for (std::size_t part = 0; part < parts.size(); done += size_of(part++)) {
    ProgressSpan span(done / all, (done + size_of(part)) / all);
    span.keep_to_its_time();
    bound_part(part);
  }
  return bounds;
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
  const std::vector<double> bounds = bounds_of_parts(problem, presolved.parts, options, team);
  for (const double of_part : bounds) bound += of_part;
  // Sums of whole numbers below 2^53 are exact.
  const double rounding =
      static_cast<double>(problem.edges.size()) * std::numeric_limits<double>::epsilon();
  return is_whole && bound < 0x1p53 ? bound : bound * (1 - rounding);
}

}  // namespace lockstep::lp
