// What the search takes a link to cost: its energy, which is about 1 for a usual link, and a
// surcharge at each end that has no port left. Surcharges rise where a limit stays broken.
#pragma once

#include "lockstep/algorithms/sequential/plan/survey.hpp"

namespace lockstep::detail {

class Tariff {
 public:
  /// The links of `usual` set the scale.
  Tariff(const Survey& survey, const EdgeSet& usual);

  double energy(EdgeIndex link) const { return energies_[link]; }
  double least_energy() const { return least_energy_; }
  /// Among the links that can be bought, and come no earlier than this one in the order of length.
  double least_energy_from(EdgeIndex link) const { return floors_[link]; }

  /// The vertex's links beyond its limit and the slack, were it to get `more`.
  std::uint32_t excess(const Subgraph& design, VertexId vertex, std::uint32_t more = 0) const {
    if (limits_.empty()) return 0;
    const std::size_t degree =
        design.arcs(vertex, forward).size() + more +
        (design.graph().directed() ? design.arcs(vertex, backward).size() : 0);
    return static_cast<std::uint32_t>(degree - std::min(degree, limits_[vertex] + slack_));
  }
  /// For the last of `more` further links at the vertex.
  double surcharge(const Subgraph& design, VertexId vertex, std::uint32_t more) const {
    return limits_.empty() ? 0 : rates_[vertex] * excess(design, vertex, more);
  }
  /// Of a link that is not in the design.
  double surcharges(const Subgraph& design, EdgeIndex link) const {
    const WeightedEdge& ends = design.graph().edge(link);
    return surcharge(design, ends.source, 1) + surcharge(design, ends.target, 1);
  }

  /// Sets the surcharges back, and lets every vertex have `slack` links beyond its limit.
  void reset(std::uint32_t slack);
  void raise_surcharges(const Subgraph& design);

 private:
  std::vector<double> energies_;
  std::vector<double> floors_;
  double least_energy_ = HUGE_VAL;
  std::span<const std::uint32_t> limits_;
  std::size_t slack_ = 0;
  std::vector<double> rates_;
};

}  // namespace lockstep::detail
