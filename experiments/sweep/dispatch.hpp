// Shares a sweep's runs between teams of ranks. Each run is simulated by the next team to come
// free, which gives the same result as any other division.
#pragma once

#include <deque>
#include <future>
#include <map>
#include <set>

#include "lockstep/experiments/sweep/directory.hpp"
#include "lockstep/experiments/sweep/run_keys.hpp"
#include "lockstep/experiments/sweep/worker.hpp"

namespace lockstep::experiments::detail {

/// On the root. The other ranks are in serve_sweep() until this is destroyed.
class Dispatcher {
 public:
  Dispatcher(const Context& context, const SweepPlan& plan, const Team& team, RunTable& table,
             SweepDirectory& directory);
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;
  ~Dispatcher();

  /// Finishes the table's runs from this one on. Those that the journal has are not repeated, and
  /// each that finishes is added to it at once. Failed runs are not, so a restart tries them again.
  void perform_from(std::size_t first);

  /// How many runs an earlier start had finished.
  std::size_t reused() const { return reused_; }

 private:
  /// Finishes the run if its result is known, and otherwise has it wait for one.
  void look_up(std::size_t run);
  void finish(std::size_t run, const Settings& settings, const Json& result);
  Bytes take_task(int leader);
  void take_result(int leader, ByteView result);
  void perform_own_task();
  /// All but the root's own run: other teams' results and tasks, results.csv, and the progress.
  void attend(std::string_view status_of_own_run = {});

  const Context& context_;
  const Team& team_;
  RunTable& table_;
  SweepDirectory& directory_;
  Worker own_worker_;
  RunKeys keys_;
  lockstep::detail::Progress progress_;
  std::deque<RunKey> to_do_;
  /// The runs that each result is for. Runs that are judged differently may share one.
  std::multimap<RunKey, std::size_t> waiting_;
  /// By the team's leader.
  std::map<int, RunKey> at_work_;
  std::future<std::optional<Bytes>> own_run_;
  /// Of this start.
  std::set<RunKey> made_;
  std::map<RunKey, std::string> errors_;
  std::set<std::string> warnings_;
  std::size_t finished_ = 0;
  std::size_t reused_ = 0;
};

void serve_sweep(const Context& context, const SweepPlan& plan, const Team& team);

}  // namespace lockstep::experiments::detail
