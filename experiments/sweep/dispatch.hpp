// Shares a sweep's runs between ranks. Each run is simulated whole by the next rank to come free,
// which gives the same result as any other division.
#pragma once

#include <future>
#include <map>
#include <set>
#include <vector>

#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/sweep/worker.hpp"
#include "lockstep/sim/jobs/job_store.hpp"

namespace lockstep::experiments::detail {

/// On the root. The other ranks are in serve_sweep() until this is destroyed.
class Dispatcher {
 public:
  Dispatcher(const Context& context, const SweepPlan& plan, lockstep::detail::JobStore& journal);
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;
  ~Dispatcher();

  /// For each run its summary, or {"error": message}. Runs that the journal has are not repeated,
  /// and each that finishes is added to it at once. Failed runs are not, so a restart tries them
  /// again.
  std::vector<Json> perform(const std::vector<PlannedRun>& runs);

  /// How many runs an earlier start had finished.
  std::size_t reused() const { return reused_; }

 private:
  using Key = lockstep::detail::Hash128;

  const Bytes& files_of(const Settings& settings);
  std::uint64_t hash_of_named_files(const Settings& settings);
  Key key_of(Settings settings);
  void start(int rank, const Settings& settings, const Key& key);
  /// Waits a moment for a run to finish.
  void collect();

  const Context& context_;
  lockstep::detail::JobStore& journal_;
  Worker own_worker_;
  lockstep::detail::Progress progress_;
  /// So that results of an edited node program are never taken for those of the new one.
  std::uint64_t program_hash_;
  std::vector<std::string> named_columns_;
  std::map<std::string, Bytes> files_;
  /// By a setting's value: the hash of the file of that name, or 0.
  std::map<std::string, std::uint64_t> named_files_;
  /// By rank.
  std::map<int, Key> at_work_;
  std::future<Bytes> own_run_;
  std::map<Key, Json> finished_;
  std::set<Key> from_earlier_start_;
  std::size_t reused_ = 0;
};

void serve_sweep(const Context& context, const SweepPlan& plan);

}  // namespace lockstep::experiments::detail
