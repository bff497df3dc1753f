// The general problem: choose links so that every demand is served under any few risks. A plain
// spanner is the case in which the demands are the links, and the risks all vertices or all links.
#pragma once

#include "lockstep/algorithms/sequential/request/network.hpp"
#include "lockstep/algorithms/sequential/request/risks.hpp"
#include "lockstep/support/bytes.hpp"

namespace lockstep::detail {

using DemandIndex = std::uint32_t;

struct Brief {
  /// The largest stretch that can be asked for.
  static constexpr double loosest_stretch = 1e6;

  Brief(Network given, PlanTerms asked);

  /// For a job.
  void write(ByteWriter& writer) const;
  static Brief read(ByteReader& reader);

  const Graph& graph() const { return network.graph; }
  double length(EdgeIndex link) const { return network.graph.edge(link).weight; }

  /// Whether some demand has no stretch or limit of its own, and so takes the request's stretch.
  bool has_open_demand() const {
    return std::ranges::count(demands, Demand::as_requested, &Demand::stretch) != 0;
  }

  /// By vertex.
  std::vector<std::uint32_t> degrees(const EdgeSet& design) const;
  /// The most links that a vertex has beyond its limit.
  std::uint32_t excess(const EdgeSet& design) const;
  /// Prices such as 0.1 and 0.2 do not add up exactly.
  bool is_affordable(double objective) const {
    return objective <= terms.budget.value_or(HUGE_VAL) * (1 + length_tolerance);
  }

  /// Its weights are lengths: 1 each, if hops count.
  Network network;
  PlanTerms terms;
  Risks risks;
  /// The listed ones, or else one for each link that does not exist yet.
  std::vector<Demand> demands;
  /// Whether every length is 1.
  bool counts_hops;

  /// For a part of a larger graph; `write` leaves these out. A short path has at most so many
  /// links, and the barred links must be served without being bought.
  std::uint32_t hop_limit;
  EdgeSet barred;
};

}  // namespace lockstep::detail
