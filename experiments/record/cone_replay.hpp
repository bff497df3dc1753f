// Replays only what can influence one vertex.
#pragma once

#include "lockstep/experiments/algorithm/registry.hpp"
#include "lockstep/experiments/record/folder.hpp"

namespace lockstep::experiments::detail {

struct ConeReplay {
  /// Why the whole run must be replayed instead. The rest is then not set.
  std::optional<std::string> obstacle{};
  std::uint64_t vertices = 0;
  VertexNames names{};
  /// Its trace has the record's phases.
  Result result{};
  /// Between the vertex's outputs and the record's.
  std::optional<std::string> difference{};
};

/// In one process. `hooks` give the jobs, the inputs and the progress.
ConeReplay replay_cone(const Registry& registry, const Folder& folder, const Json& summary,
                       const Settings& settings, const std::string& vertex_name, RunHooks hooks);

}  // namespace lockstep::experiments::detail
