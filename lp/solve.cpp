#include "lockstep/lp/solve.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "lockstep/lp/core/presolve.hpp"
#include "lockstep/lp/core/team.hpp"
#include "lockstep/lp/core/two_hop_paths.hpp"
#include "lockstep/lp/exact/integer.hpp"
#include "lockstep/lp/exact/simplex.hpp"
#include "lockstep/lp/triangle/solver.hpp"
#include "lockstep/support/deadline.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep::lp {
namespace {

using detail::Bracket;
using detail::Part;
using detail::Team;
using lockstep::detail::Deadline;

/// A part with fewer paths is solved on one thread, beside other such parts.
constexpr std::size_t large_part_paths = 30'000;

/// The gap that the tolerances of Clp and Cbc may leave at an optimum.
constexpr double exact_gap = 1e-6;

constexpr double usual_integer_seconds = 60;
constexpr bool has_coin = LOCKSTEP_HAS_COIN != 0;

void validate(const Options& options) {
  if (options.solver != Solver::first_order && !has_coin) {
    throw std::invalid_argument("this build lacks Clp and Cbc; use the first-order solver");
  }
  if (!std::isfinite(options.gap) || options.gap <= 0) {
    throw std::invalid_argument("the LP gap must be positive and finite");
  }
  if (options.threads == 0) throw std::invalid_argument("the LP needs at least one thread");
  if (options.time_limit_s && !(*options.time_limit_s > 0)) {
    throw std::invalid_argument("the time limit must be positive");
  }
  if (options.solver == Solver::first_order &&
      (options.relaxation == Relaxation::plain || options.relaxation == Relaxation::dk10)) {
    throw std::invalid_argument(
        "the first-order solver handles neither the plain nor the dk10 relaxation; use simplex");
  }
}

/// Gathers the solutions of the parts into one of the whole problem.
class Assembly {
 public:
  Assembly(detail::Presolved& presolved, const Options& options)
      : options_(options), x_(std::move(presolved.x)) {
    settled_.value = settled_.lower_bound = presolved.fixed_cost;
    unsolved_cost_.push_back(0);
    for (std::size_t index = presolved.parts.size(); index-- > 0;) {
      const double cost = Bracket::trivial(presolved.parts[index].covering).value;
      unsolved_cost_.push_back(unsolved_cost_.back() + cost);
    }
  }

  /// How much of the gap the fixed edges and the parts solved so far have left unused.
  double spare_gap() const {
    return std::max(0.0, (1 + options_.gap) * settled_.lower_bound - settled_.value);
  }

  /// Reports the state of the next part as one of the whole, with all later parts bought in full.
  void report(const Progress& part) const {
    if (!options_.on_progress) return;
    options_.on_progress({settled_.iterations + part.iterations,
                          settled_.value + part.value + unsolved_cost_[unsolved_cost_.size() - 2],
                          settled_.lower_bound + part.lower_bound});
  }

  /// Parts must come in their order.
  void add(const Part& part, const Bracket& bracket) {
    report({bracket.iterations, bracket.value, bracket.lower_bound});
    for (std::size_t local = 0; local < part.edges.size(); ++local) {
      x_[part.edges[local]] = bracket.x[local];
    }
    settled_.iterations += bracket.iterations;
    settled_.value += bracket.value;
    settled_.lower_bound += std::min(bracket.lower_bound, bracket.value);
    unsolved_cost_.pop_back();
  }

  Solution finish(std::uint64_t paths) && {
    if (options_.on_progress) options_.on_progress(settled_);
    const double gap = options_.solver == Solver::first_order ? options_.gap : exact_gap;
    return {.x = std::move(x_),
            .value = settled_.value,
            .lower_bound = settled_.lower_bound,
            .iterations = settled_.iterations,
            .paths = paths,
            .converged = settled_.value - settled_.lower_bound <= gap * settled_.lower_bound};
  }

 private:
  const Options& options_;
  std::vector<double> x_;
  Progress settled_;
  /// Entry k is the cost of all edges of the last k parts.
  std::vector<double> unsolved_cost_;
};

/// The gap is one of the whole problem, so what is spare is shared out by the work it can save.
void run_first_order(std::span<const Part> parts, Relaxation relaxation, double gap,
                     const Deadline& deadline, Team& team, Assembly& assembly) {
  const auto has_time = [&](const Progress& /*state*/) {
    return !deadline.passed() && !lockstep::detail::stop_requested();
  };
  const auto solve_part = detail::first_order_for(relaxation);
  std::size_t paths_left = 0;
  std::size_t small_parts = 0;
  for (const Part& part : parts) {
    paths_left += part.covering.paths.size();
    if (part.covering.paths.size() < large_part_paths) ++small_parts;
  }
  const auto goal_of = [&](const Part& part) {
    const double share =
        static_cast<double>(part.covering.paths.size()) / static_cast<double>(paths_left);
    return detail::Goal{.gap = gap, .allowance = share * assembly.spare_gap()};
  };
  const auto add = [&](const Part& part, const Bracket& bracket) {
    assembly.add(part, bracket);
    paths_left -= part.covering.paths.size();
  };

  std::vector<Bracket> brackets(small_parts);
  team.for_each(small_parts, [&](std::size_t task) {
    const std::size_t index = small_parts - 1 - task;  // The longest job starts first.
    Team alone(1);
    brackets[index] = solve_part(parts[index].covering, goal_of(parts[index]), alone, has_time);
  });
  for (std::size_t index = 0; index < small_parts; ++index) add(parts[index], brackets[index]);

  for (const Part& part : parts.subspan(small_parts)) {
    add(part, solve_part(part.covering, goal_of(part), team, [&](const Progress& progress) {
          assembly.report(progress);
          return has_time(progress);
        }));
  }
}

#if LOCKSTEP_HAS_COIN
/// Each part gets an equal share of the time left, so what small ones save goes to large ones.
void run_integer(std::span<const Part> parts, Relaxation relaxation, const Deadline& deadline,
                 Team& team, Assembly& assembly) {
  std::size_t parts_left = parts.size();
  for (const Part& part : parts) {
    const Deadline share(deadline.seconds_left() / static_cast<double>(parts_left--));
    assembly.add(part, solve_integer(part.covering, relaxation, share, team,
                                     [&](const Progress& progress) { assembly.report(progress); }));
  }
}
#endif

}  // namespace

bool has_exact_solvers() { return has_coin; }

Solution solve(const Problem& problem, const Options& options) {
  validate(options);
  problem.validate();
  const Relaxation relaxation = detail::relaxation_for(problem, options);
  const Deadline deadline(options.time_limit_s.value_or(
      options.solver == Solver::integer ? usual_integer_seconds : HUGE_VAL));
  Team team(options.threads);

  detail::Covering whole = list_two_hop_paths(problem, team);
  const std::uint64_t paths = whole.paths.size();
  detail::Presolved presolved = presolve(std::move(whole), relaxation);

  Assembly assembly(presolved, options);
  if (options.solver == Solver::first_order) {
    run_first_order(presolved.parts, relaxation, options.gap, deadline, team, assembly);
  }
#if LOCKSTEP_HAS_COIN
  if (options.solver == Solver::simplex) {
    for (const Part& part : presolved.parts) {
      assembly.add(part, solve_simplex(part.covering, relaxation, problem.faults, deadline));
    }
  }
  if (options.solver == Solver::integer)
    run_integer(presolved.parts, relaxation, deadline, team, assembly);
#endif
  return std::move(assembly).finish(paths);
}

}  // namespace lockstep::lp
