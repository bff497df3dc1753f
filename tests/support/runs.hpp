#pragma once

#include <string>
#include <utility>
#include <vector>

#include "lockstep/algorithms/registry/outcome.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::testing {

using Choices = std::vector<std::pair<std::string, SettingValue>>;

inline Settings settings_with(const Registry& registry, const std::string& algorithm,
                              const Choices& choices) {
  Settings settings = registry.settings_for(algorithm);
  for (const auto& [name, value] : choices) settings.set(name, value);
  return settings;
}

/// A whole run in this process.
inline Outcome run_on(const Graph& graph, const std::string& algorithm, const Choices& choices = {},
                      const Registry& registry = builtin_algorithms()) {
  const LoadedGraph loaded{Shard({}, graph), VertexNames::numbered(graph.vertex_count())};
  Settings settings = settings_with(registry, algorithm, choices);
  // An Outcome has no place for it.
  if (settings.knows("lower_bound")) settings.set("lower_bound", false);
  return perform_run(loaded, settings, registry);
}

inline Graph spanner_of(const Outcome& outcome) {
  return gather_graph(outcome.spanner.value().edges);
}

inline double metric(const Outcome& outcome, const std::string& name) {
  for (const auto& [known, value] : outcome.findings.metrics) {
    if (known == name) return value;
  }
  throw std::out_of_range("no metric " + name);
}

}  // namespace lockstep::testing
