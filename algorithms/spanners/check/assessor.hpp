// Works out the Damage of one set of failures, from as few searches as it can.
#pragma once

#include "lockstep/algorithms/spanners/check/audit.hpp"
#include "lockstep/algorithms/spanners/check/distances.hpp"

#include <tuple>

namespace lockstep::detail {

/// A network, its yardstick and its risks. Threads share it.
struct AuditedNetwork {
  AuditedNetwork(const Brief& asked, Risks of_graph, const EdgeSet& links, bool is_own_yardstick);

  const Brief& brief;
  Risks risks;
  bool against_intact;
  ExposedGraph network;
  ExposedGraph yardstick;
  /// By source. Against the graph, its missing links stand for all pairs.
  std::vector<std::vector<Demand>> demands;
  /// Without failures: the sources from the worst down, and by risk those whose paths it is on.
  std::vector<std::pair<VertexId, Damage>> intact;
  std::vector<std::vector<VertexId>> sources_at_risk;
};

inline auto severity(const Damage& damage) {
  return std::tuple(damage.disconnects, damage.pairs_cut, damage.stretch);
}

class Assessor {
 public:
  explicit Assessor(const AuditedNetwork& audited);

  Damage assess(std::span<const Risk> faults);
  std::uint64_t count_pairs_cut(std::span<const Risk> faults);
  std::uint64_t steps() const { return own_steps_ + in_network_.steps + in_yardstick_.steps; }

  /// Under the faults last assessed.
  Damage assess_from(VertexId source, std::span<const Demand> demands);
  /// After that: those that could change its result.
  std::vector<Risk> risks_of(std::span<const Demand> demands) const;

 private:
  void fail(std::span<const Risk> faults);
  bool has_lapsed(const Demand& demand) const;
  bool has_failed(VertexId vertex) const { return std::ranges::count(faults_, vertex) != 0; }
  Damage assess_around_faults();

  const AuditedNetwork& audited_;
  Distances in_network_;
  Distances in_yardstick_;
  std::vector<Risk> faults_;
  std::vector<VertexId> targets_;
  std::uint64_t own_steps_ = 0;
};

}  // namespace lockstep::detail
