#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::testing {

using experiments::Result;
using Choices = std::vector<std::pair<std::string, SettingValue>>;

inline Settings settings_with(const Registry& registry, const std::string& algorithm,
                              const Choices& choices) {
  Settings settings = registry.settings_for(algorithm);
  for (const auto& [name, value] : choices) settings.set(name, value);
  return settings;
}

/// A whole run in this process.
inline Result run_on(const Graph& graph, const std::string& algorithm, const Choices& choices = {},
                     const Registry& registry = builtin_algorithms()) {
  const LoadedGraph loaded{Shard({}, graph), VertexNames::numbered(graph.vertex_count())};
  Settings settings = settings_with(registry, algorithm, choices);
  if (settings.knows("lower_bound")) settings.set("lower_bound", false);
  return registry.perform(loaded, settings, {});
}

inline Graph spanner_of(const Result& outcome) { return gather_graph(outcome.subgraph.value()); }

inline bool is_valid(const Result& outcome) {
  return outcome.check.value().validity == experiments::Validity::valid;
}

inline double spanner_figure(const Result& outcome, const std::string& name) {
  return outcome.check.value().figures->at(name).get<double>();
}

inline double metric(const Result& outcome, const std::string& name) {
  for (const auto& [known, value] : outcome.findings.metrics) {
    if (known == name) return value;
  }
  throw std::out_of_range("no metric " + name);
}

}  // namespace lockstep::testing
