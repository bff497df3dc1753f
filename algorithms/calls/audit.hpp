#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::spanners {

struct AuditRequest {
  /// The graph, and perhaps `faults`, `fault_kind`, `weights_are`, `candidates`, `demands`,
  /// `reliable`, `risk_groups`, `threads` and `out`.
  experiments::Config settings;
  /// The network's links. Without them, the graph is the network.
  std::string spanner_file{};
  /// Whether files are written even without `out`.
  bool always_stored = false;
  bool force = false;
};

/// The same on every rank.
struct Audit {
  experiments::Json figures;
  /// Empty if nothing was written.
  std::filesystem::path directory{};
};

/// As `lockstep audit` does.
Audit audit(const experiments::Context& context, const AuditRequest& request);

}  // namespace lockstep::spanners

namespace lockstep::detail {

/// The figures for a graph that this process holds. Its edges to keep, if any, are the network.
experiments::Json audit_figures(const LoadedGraph& graph, const Settings& settings);

}  // namespace lockstep::detail
