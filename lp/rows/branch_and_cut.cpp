// Branching goes depth first, which lets each LP start from the last. So that work cut short still
// proves something, each pass only shows that nothing is cheaper than a target, and targets rise.
#include "lockstep/lp/rows/branch_and_cut.hpp"

#include <array>
#include <optional>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/rows/cover_lp.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::lp::detail {
namespace {

using Fixing = CoverLp::Fixing;

constexpr std::uint64_t root_steps = 64;
constexpr std::uint64_t node_steps = 40;
constexpr int node_rounds = 3;
/// Cutting ends after so many rounds that each gain less than this share of the bound.
constexpr int root_patience = 6;
constexpr double least_root_gain = 2e-4;
constexpr double target_rise = 0.015;
constexpr float least_violation = 0.02F;
/// An x this near to 0 or 1 is taken for whole.
constexpr float whole_within = 0.05F;
constexpr std::size_t pool_rows_a_variable = 40;

class BranchAndCut {
 public:
  explicit BranchAndCut(const CoverProgram& program)
      : program_(program), lp_(program.costs), is_whole_(are_whole(program.costs)) {}

  CoverBound run() {
    cut_at_root();
    work_limit_ = work() + program_.branching_work;
    while (goes_on() && bound_ > 0 && solution_.empty()) {
      target_ = rounded(bound_ * (1 + target_rise));
      std::ranges::fill(lp_.fixings(), Fixing::open);
      if (!exhaust()) break;
      bound_ = std::max(bound_, proved_by_pass());
    }
    return {bound_, std::move(solution_)};
  }

 private:
  double work() const { return own_work_ + lp_.work(); }
  double rounded(double bound) const { return is_whole_ ? std::ceil(bound) : bound; }
  bool has_work() const {
    return work() < work_limit_ &&
           lockstep::detail::ProgressSpan::report(
               "proving a lower bound", work() / (program_.cutting_work + program_.branching_work));
  }

  bool goes_on() const { return has_work() && !meets_known_solution(); }
  bool meets_known_solution() const {
    if (!is_whole_) return false;
    double known = 0;
    for (std::size_t variable = 0; variable < program_.costs.size(); ++variable)
      known += program_.is_known(variable) ? program_.costs[variable] : 0;
    return known < 0x1p53 && bound_ >= known;
  }
  double proved_by_pass() const {
    return is_whole_ && target_ < 0x1p53 ? target_ : target_ * (1 - closing_tolerance);
  }
  /// Whether nothing that costs this much or more matters to the pass.
  bool is_beyond(double cost) const {
    return rounded(cost) >= target_ * (is_whole_ ? 1 : 1 - closing_tolerance / 2);
  }

  std::size_t separate(std::span<const float> x) {
    std::vector<Inequality> found;
    own_work_ += program_.separate(x, found);
    return std::ranges::count_if(found, [&](const Inequality& row) { return lp_.add(row); });
  }

  void cut_at_root() {
    work_limit_ = program_.cutting_work;
    double best = 0;
    // The last steps get no new rows, as duals lag behind them.
    const double closing_steps = 4 * root_steps;
    std::uint64_t memory = root_steps;
    for (int idle_rounds = 0; idle_rounds < root_patience && goes_on();) {
      if (memory == root_steps &&
          (best == 0 || work() + closing_steps * lp_.step_work() < work_limit_)) {
        retire_idle();
        separate(lp_.x());
      } else {
        memory += root_steps / 2;
      }
      lp_.advance(root_steps, memory);
      const double bound = lp_.prove().bound;
      idle_rounds = bound > best * (1 + least_root_gain) ? 0 : idle_rounds + 1;
      best = std::max(best, bound);
      bound_ = rounded(best);
    }
  }

  void retire_idle() {
    std::vector<Inequality> retired = lp_.retire_idle();
    if (program_.branching_work == 0) return;
    std::ranges::move(retired, std::back_inserter(pool_));
    const std::size_t most = pool_rows_a_variable * program_.costs.size();
    if (pool_.size() > most)
      pool_.erase(pool_.begin(), pool_.end() - static_cast<std::ptrdiff_t>(most / 2));
  }

  /// Retired rows are far cheaper to try than new ones are to find.
  std::size_t revive() {
    return std::erase_if(pool_, [&](const Inequality& row) {
      own_work_ += static_cast<double>(row.terms.size() + 4);
      float lack = row.floor;
      for (const auto [variable, coefficient] : row.terms) lack -= coefficient * lp_.x()[variable];
      if (lack <= least_violation) return false;
      lp_.add(row);
      return true;
    });
  }

  /// Returns false if that leaves nothing below the target.
  bool bound_and_fix() {
    if (!lp_.propagate()) return false;
    lp_.advance(node_steps, node_steps);
    const CoverLp::Proof proof = lp_.prove();
    if (is_beyond(proof.bound)) return false;
    for (std::size_t variable = 0; variable < program_.costs.size(); ++variable) {
      const double reduced = proof.reduced_costs[variable];
      if (lp_.fixings()[variable] == Fixing::open && is_beyond(proof.bound + std::abs(reduced))) {
        lp_.fixings()[variable] = reduced > 0 ? Fixing::zero : Fixing::one;
      }
    }
    return true;
  }

  /// Lowers the target to the cost of x, rounded, if no inequality is found against that.
  void try_as_solution() {
    std::vector<float> whole;
    long double cost = 0;
    for (std::size_t variable = 0; variable < program_.costs.size(); ++variable) {
      const Fixing fixing = lp_.fixings()[variable];
      const float x =
          fixing == Fixing::open ? lp_.x()[variable] : static_cast<float>(fixing == Fixing::one);
      if (std::min(x, 1 - x) > whole_within) return;
      whole.push_back(std::round(x));
      cost += whole.back() * program_.costs[variable];
    }
    if (is_beyond(static_cast<double>(cost))) return;
    std::vector<Inequality> found;
    own_work_ += program_.separate(whole, found);
    for (const Inequality& row : found) lp_.add(row);
    if (!found.empty()) return;
    target_ = static_cast<double>(cost);
    solution_.assign(whole.begin(), whole.end());
  }

  std::optional<std::size_t> branching_variable() {
    std::optional<std::size_t> best;
    double most = -1;
    for (std::size_t variable = 0; variable < program_.costs.size(); ++variable) {
      const double x = lp_.x()[variable];
      const double doubt = program_.costs[variable] * (x + 1e-3) * (1 + 1e-3 - x);
      if (lp_.fixings()[variable] != Fixing::open || doubt <= most) continue;
      most = doubt;
      best = variable;
    }
    return best;
  }

  /// Shows that the present fixings leave nothing below the target. False if the work ran out.
  bool exhaust() {
    if (!has_work()) return false;
    retire_idle();
    for (int round = 0; round < node_rounds; ++round) {
      if (!bound_and_fix()) return true;
      if (revive() == 0 && (round > 0 || separate(lp_.x()) == 0)) break;
    }
    try_as_solution();
    // With all fixed, x was just found too dear, or not a solution, or became the target.
    const std::optional<std::size_t> variable = branching_variable();
    if (!variable) return true;
    const std::vector<Fixing> here = lp_.fixings();
    return std::ranges::all_of(std::array{Fixing::one, Fixing::zero}, [&](Fixing side) {
      lp_.fixings() = here;
      lp_.fixings()[*variable] = side;
      return exhaust();
    });
  }

  const CoverProgram& program_;
  CoverLp lp_;
  bool is_whole_;
  std::vector<Inequality> pool_;
  double own_work_ = 0;
  double work_limit_ = 0;
  double bound_ = 0;
  double target_ = 0;
  std::vector<bool> solution_;
};

}  // namespace

CoverBound bound_by_branch_and_cut(const CoverProgram& program) {
  return BranchAndCut(program).run();
}

}  // namespace lockstep::lp::detail
