#include "lockstep/algorithms/sequential/plan/risk_finder.hpp"

namespace lockstep::detail {
namespace {

PathRule rule_of_brief(const Brief& brief) {
  return brief.counts_hops ? PathRule() : PathRule::unlimited(brief.graph(), brief.network.request);
}

std::optional<Risk> first_element_of(const Brief& brief) {
  if (!brief.terms.groups.empty()) return std::nullopt;
  return brief.network.request.fault_kind == FaultKind::vertex ? 0 : brief.graph().vertex_count();
}

}  // namespace

RiskFinder::RiskFinder(Survey& survey, const Subgraph& design)
    : survey_(survey),
      brief_(survey.brief()),
      design_(design),
      first_element_(first_element_of(brief_)),
      paths_(design, rule_of_brief(brief_),
             first_element_ ? brief_.network.request.fault_kind : FaultKind::edge),
      is_blocked_(first_element_ ? 0 : brief_.risks.size()),
      is_listed_(is_blocked_.size()),
      hits_(first_element_ ? 0 : brief_.graph().edge_count()) {}

bool RiskFinder::find_within(const WeightedEdge& demand, double stretch) {
  const double hops = brief_.counts_hops ? stretch * demand.weight : HUGE_VAL;
  paths_.set_limits(stretch, static_cast<std::uint32_t>(std::min<double>(hops, brief_.hop_limit)));
  if (!paths_.find(demand)) return false;
  path_ = paths_.path();
  return true;
}

bool RiskFinder::find(DemandIndex demand, std::span<const Risk> faults) {
  const Demand& asked = brief_.demands[demand];
  const double lenience = share * (1 + brief_.network.request.search_tolerance);
  path_ = {};
  if (asked.link != Demand::no_link) {
    // Whole hops need no tolerance.
    return design_.contains(asked.link) ||
           find_within(brief_.graph().edge(asked.link),
                       (brief_.counts_hops ? share : lenience) * survey_.stretch);
  }
  const double limit = survey_.limit(demand, faults);
  return limit == Demand::unlimited ||
         find_within({asked.ends.source, asked.ends.target, limit}, lenience);
}

void RiskFinder::append_elements(DemandIndex demand, std::vector<Risk>& risks) {
  if (path_.empty()) return;
  const Demand& asked = brief_.demands[demand];
  const std::size_t first = risks.size();
  if (first_element_) {
    paths_.append_elements_from(asked.ends.source, risks);
    std::size_t end = first;
    for (const Element element : std::span(risks).subspan(first)) {
      if (brief_.risks.can_fail(*first_element_ + element))
        risks[end++] = *first_element_ + element;
    }
    return risks.resize(end);
  }
  for (const EdgeIndex link : path_) {
    for (const Risk risk : brief_.risks.of(link)) {
      if (!brief_.risks.voids(risk, asked) && std::exchange(is_listed_[risk], 1) == 0)
        risks.push_back(risk);
    }
  }
  for (const Risk risk : std::span(risks).subspan(first)) is_listed_[risk] = 0;
}

// The same faults may cut a listed pair off in the whole graph too, so that nothing is asked.
bool RiskFinder::is_cut_off_at_an_end(DemandIndex demand, std::uint32_t most,
                                      std::vector<Risk>& faults) const {
  const EdgeIndex link = brief_.demands[demand].link;
  if (!first_element_ || link == Demand::no_link || design_.contains(link) ||
      !paths_.is_cut_off_at_an_end(link, most, faults))
    return false;
  for (Risk& fault : faults) fault += *first_element_;
  if (std::ranges::all_of(faults, [&](Risk fault) { return brief_.risks.can_fail(fault); }))
    return true;
  faults.clear();
  return false;
}

void RiskFinder::set_blocked(std::span<const Risk> risks, bool blocked) {
  for (const Risk risk : risks) {
    if (!first_element_) {
      set_group_blocked(risk, blocked);
      continue;
    }
    const Element element = risk - *first_element_;
    paths_.set_blocked({&element, 1}, blocked);
  }
}

void RiskFinder::set_group_blocked(Risk risk, bool blocked) {
  if (is_blocked_[risk] == blocked) return;
  is_blocked_[risk] = blocked;
  const auto hit = [&](EdgeIndex link) {
    ++own_steps_;
    blocked ? ++hits_[link] : --hits_[link];
    paths_.set_blocked({&link, 1}, hits_[link] != 0);
  };
  if (brief_.risks.kind(risk) != Risks::Kind::vertex) {
    std::ranges::for_each(brief_.risks.links_of(risk), hit);
    return;
  }
  // Few of a vertex's links are in the design, and it is enough to close the ways out.
  for (const HalfEdge& arc : design_.arcs(risk, forward)) hit(arc.edge);
}

}  // namespace lockstep::detail
