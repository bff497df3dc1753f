#include "lockstep/lp/exact/integer.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "lockstep/lp/exact/compact_lp.hpp"
#include "lockstep/lp/exact/pivot_watch.hpp"
#include "lockstep/lp/exact/rounding.hpp"
#include "lockstep/lp/triangle/solver.hpp"

namespace lockstep::lp::detail {
namespace {

/// Clp cannot be stopped while it loads and factorises a matrix, so it is not given one that it has
/// no chance of solving: a pivot takes time in proportion to the paths, and each path needs some.
constexpr double most_paths_per_second = 100'000;

/// The best solution and bound so far.
class Incumbent {
 public:
  Incumbent(const Covering& covering, const std::function<void(const Progress&)>& report)
      : covering_(covering),
        report_(report),
        bracket_(Bracket::trivial(covering)),
        whole_costs_(are_whole(covering.cost)) {}

  const Bracket& bracket() const { return bracket_; }
  bool optimal() const { return bracket_.lower_bound >= bracket_.value * (1 - 1e-9); }

  /// By how much a better solution must be better.
  double least_improvement() const { return whole_costs_ ? 0.999 : 0; }

  void add_iterations(std::uint64_t count) { bracket_.iterations += count; }

  void offer_guide(const double* x) {
    bracket_.offer(covering_, round_by_pruning(covering_, {x, covering_.size()}));
    report_if_narrower();
  }

  void offer_bound(double bound) {
    if (whole_costs_) bound = std::max(bound, std::ceil(bound * (1 - 1e-7)));
    bracket_.lower_bound = std::max(bracket_.lower_bound, std::min(bound, bracket_.value));
    report_if_narrower();
  }

 private:
  void report_if_narrower() {
    const double gap = bracket_.value - bracket_.lower_bound;
    if (gap < std::exchange(reported_gap_, gap)) {
      report_({bracket_.iterations, bracket_.value, bracket_.lower_bound});
    }
  }

  const Covering& covering_;
  const std::function<void(const Progress&)>& report_;
  Bracket bracket_;
  bool whole_costs_;
  double reported_gap_ = bracket_.value;
};

/// Cbc may take an interrupted LP for an infeasible one, so its bound is believed only before the
/// deadline, and is copied out as the search goes.
class SearchWatch : public CbcEventHandler {
 public:
  SearchWatch(const Deadline& deadline, Incumbent& incumbent, double cost_unit)
      : deadline_(deadline), incumbent_(&incumbent), cost_unit_(cost_unit) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent kind) override {
    if (kind != node && kind != treeStatus) return noAction;
    const double bound = model_->getBestPossibleObjValue() * cost_unit_;
    if (deadline_.passed()) return stop;
    if (model_->parentModel() != nullptr) return noAction;
    if (model_->bestSolution() != nullptr) incumbent_->offer_guide(model_->bestSolution());
    incumbent_->offer_guide(model_->solver()->getColSolution());
    incumbent_->offer_bound(bound);
    const double cutoff =
        (incumbent_->bracket().value - incumbent_->least_improvement()) / cost_unit_;
    // In the middle of a node, Cbc asserts that the cutoff has not fallen below that node's value.
    if (kind == treeStatus && cutoff < model_->getCutoff()) model_->setCutoff(cutoff);
    return incumbent_->optimal() ? stop : noAction;
  }
  CbcEventHandler* clone() const override { return new SearchWatch(*this); }

 private:
  Deadline deadline_;
  Incumbent* incumbent_;
  double cost_unit_;
};

void branch_and_bound(const Covering& covering, Relaxation relaxation, const Deadline& deadline,
                      Incumbent& incumbent) {
  const CompactLp lp(covering, relaxation, 0);
  ClpSimplex root;
  lp.load_into(root);
  // Cbc looks at the clock only between LPs.
  const PivotWatch pivot_watch(deadline);
  root.passInEventHandler(&pivot_watch);
  root.dual();
  incumbent.add_iterations(static_cast<std::uint64_t>(root.numberIterations()));
  if (!root.isProvenOptimal()) return;
  incumbent.offer_guide(root.primalColumnSolution());
  incumbent.offer_bound(lp.proved_bound(root.dualRowSolution()));
  if (incumbent.optimal()) return;

  // Cbc and its cut generators keep state in globals.
  static std::timed_mutex cbc_mutex;
  std::unique_lock lock(cbc_mutex, std::defer_lock);
  while (!lock.try_lock_for(std::chrono::milliseconds(10))) {
    if (deadline.passed()) return;
  }

  OsiClpSolverInterface solver(&root);
  for (EdgeId edge = 0; edge < covering.size(); ++edge) solver.setInteger(static_cast<int>(edge));
  CbcModel model(solver);
  model.setLogLevel(0);
  model.solver()->messageHandler()->setLogLevel(0);
  const SearchWatch search_watch(deadline, incumbent, lp.cost_unit());
  model.passInEventHandler(&search_watch);
  model.setUseElapsedTime(true);
  model.setMaximumSeconds(std::min(deadline.seconds_left(), 1e9));
  model.setCutoff((incumbent.bracket().value - incumbent.least_improvement()) / lp.cost_unit());
  model.branchAndBound();

  incumbent.add_iterations(static_cast<std::uint64_t>(model.getIterationCount()));
  if (model.bestSolution() != nullptr) incumbent.offer_guide(model.bestSolution());
  // A finished search has left nothing below the cutoff.
  if (model.status() == 0 && !deadline.passed()) incumbent.offer_bound(incumbent.bracket().value);
}

}  // namespace

Bracket solve_integer(const Covering& covering, Relaxation relaxation, const Deadline& deadline,
                      Team& team, const std::function<void(const Progress&)>& report) {
  // Half of the time is kept back, as proving the bound and rounding cannot be interrupted.
  const Deadline half_time(deadline.seconds_left() / 2);
  const Bracket relaxed = first_order_for(relaxation)(
      covering, {.gap = 1e-3}, team, [&](const Progress&) { return !half_time.passed(); });
  Incumbent incumbent(covering, report);
  incumbent.add_iterations(relaxed.iterations);
  incumbent.offer_guide(relaxed.x.data());
  incumbent.offer_bound(relaxed.lower_bound);
  const auto paths = static_cast<double>(covering.paths.size());
  if (!incumbent.optimal() && paths < most_paths_per_second * deadline.seconds_left()) {
    branch_and_bound(covering, relaxation, deadline, incumbent);
  }
  return incumbent.bracket();
}

}  // namespace lockstep::lp::detail
