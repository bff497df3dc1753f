// One run of a sweep as a task that any rank can perform, though it may see no file.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/sweep/plan.hpp"

namespace lockstep::experiments::detail {

/// On the root: the content of the files that a run reads.
Bytes pack_files(const Context& context, const Settings& settings);

Bytes pack_task(const Settings& settings, ByteView files);

class Worker {
 public:
  /// Those of `wanted` that are references of a run's problem are added to its summary.
  Worker(const Registry& registry, std::vector<std::string> wanted, unsigned cores)
      : registry_(registry), wanted_(std::move(wanted)), cores_(cores) {}

  /// The run's summary, or {"error": message}, as text. Makes no MPI call.
  Bytes perform(ByteView task);

 private:
  Json summary_of(ByteReader& task, const Settings& settings);
  void add_references(const LoadedGraph& graph, const Settings& settings, Json& summary);

  const Registry& registry_;
  std::vector<std::string> wanted_;
  unsigned cores_;
  /// By name, graph and settings. Runs that differ in other settings share a value.
  std::map<std::string, double> references_;
};

}  // namespace lockstep::experiments::detail
