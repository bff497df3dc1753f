// One run of a sweep as a task that any team of ranks can perform, though it may see no file.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// On the root: the content of the files that a run reads.
Bytes pack_files(const Context& context, const Settings& settings);

Bytes pack_task(const Settings& settings, ByteView files);

/// The ranks that simulate a run together. They are neighbours, and the last team takes in the
/// ranks that are left over.
struct Team {
  /// Collective.
  Team(const Communicator& world, int ranks_per_run);

  /// The first rank of every team, as the world numbers them.
  std::vector<int> leaders;
  Communicator ranks{};
  /// The same ranks, for Communicator::all_failed.
  Communicator failures{};
};

class Worker {
 public:
  /// Those of `wanted` that are references are added to its summary.
  Worker(const Context& context, const Team& team, std::vector<std::string> wanted)
      : context_(context),
        team_(team),
        wanted_(std::move(wanted)),
        cores_(context.ranks.threads(0)) {}

  /// Collective in the team; only its leader's `task` is read. On the leader it gives the run's
  /// summary, or {"error": message}, as text. An empty task gives nothing, on every rank. A team of
  /// one makes no MPI call.
  std::optional<Bytes> perform(ByteView task, lockstep::detail::Progress* progress = nullptr);
  /// On the leader: the same as an empty task.
  void dismiss_team() const { team_.ranks.broadcast({}); }

 private:
  Json summary_of(ByteReader& files, const Settings& settings,
                  lockstep::detail::Progress* progress);
  void add_references(const LoadedGraph& graph, const Settings& settings, Json& summary);

  const Context& context_;
  const Team& team_;
  std::vector<std::string> wanted_;
  unsigned cores_;
  /// On the leader, by name, graph and settings. Runs that differ in other settings share a value.
  std::map<std::string, double> references_;
};

}  // namespace lockstep::experiments::detail
