#include "lockstep/algorithms/sequential/plan/risk_finder.hpp"

namespace lockstep::detail {
namespace {

/// The limit is given as the demand's weight.
PathRule rule_of_limits(const Network& network) {
  SpannerRequest request = network.request;
  request.stretch = 1;
  return PathRule::unlimited(network.graph, request);
}

}  // namespace

RiskFinder::RiskFinder(Survey& survey, const Subgraph& design)
    : survey_(survey),
      brief_(survey.brief()),
      design_(design),
      paths_(design, rule_of_limits(brief_.network), FaultKind::edge),
      is_blocked_(brief_.risks.size()),
      is_listed_(brief_.risks.size()),
      hits_(brief_.graph().edge_count()) {}

bool RiskFinder::find(DemandIndex demand, std::span<const Risk> faults) {
  const Demand& asked = brief_.demands[demand];
  if (asked.link != Demand::no_link && design_.contains(asked.link)) {
    path_ = {&asked.link, 1};
    return true;
  }
  path_ = {};
  const double limit = survey_.limit(demand, faults);
  if (limit == Demand::unlimited) return true;
  if (!paths_.find(WeightedEdge{asked.ends.source, asked.ends.target, share * limit})) return false;
  path_ = paths_.path();
  return true;
}

void RiskFinder::append_elements(DemandIndex demand, std::vector<Risk>& risks) const {
  const std::size_t first = risks.size();
  for (const EdgeIndex link : path_) {
    for (const Risk risk : brief_.risks.of(link)) {
      if (!brief_.risks.voids(risk, brief_.demands[demand]) &&
          std::exchange(is_listed_[risk], 1) == 0)
        risks.push_back(risk);
    }
  }
  for (const Risk risk : std::span(risks).subspan(first)) is_listed_[risk] = 0;
}

void RiskFinder::set_blocked(std::span<const Risk> risks, bool blocked) {
  const auto hit = [&](EdgeIndex link) {
    ++own_steps_;
    blocked ? ++hits_[link] : --hits_[link];
    paths_.set_blocked({&link, 1}, hits_[link] != 0);
  };
  for (const Risk risk : risks) {
    if (is_blocked_[risk] == blocked) continue;
    is_blocked_[risk] = blocked;
    if (brief_.risks.kind(risk) != Risks::Kind::vertex) {
      std::ranges::for_each(brief_.risks.links_of(risk), hit);
      continue;
    }
    // Few of a vertex's links are in the design, and it is enough to close the ways out.
    for (const HalfEdge& arc : design_.arcs(risk, forward)) hit(arc.edge);
  }
}

}  // namespace lockstep::detail
