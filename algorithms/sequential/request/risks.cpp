#include "lockstep/algorithms/sequential/request/risks.hpp"

#include <algorithm>
#include <numeric>

namespace lockstep::detail {

Risks::Risks(const Graph& graph, FaultKind kind, const PlanTerms& terms)
    : first_link_(graph.vertex_count()),
      first_group_(first_link_ + graph.edge_count()),
      size_(first_group_ + static_cast<Risk>(terms.groups.size())) {
  std::vector<Exposure> exposures;
  for (EdgeIndex link = 0; link < graph.edge_count() && !terms.only_groups_fail; ++link) {
    if (kind == FaultKind::edge) {
      exposures.emplace_back(first_link_ + link, link);
      continue;
    }
    for (const VertexId end : {graph.edge(link).source, graph.edge(link).target}) {
      if (!std::ranges::binary_search(terms.reliable, end)) exposures.emplace_back(end, link);
    }
  }
  for (Risk risk = first_group_; risk < size_; ++risk) {
    for (const EdgeIndex link : terms.groups[index(risk)].links) exposures.emplace_back(risk, link);
  }
  index_exposures(exposures, graph.edge_count());
}

Risks Risks::within(const EdgeSet& links) const {
  std::vector<Exposure> exposures;
  EdgeIndex place = 0;
  for (EdgeIndex link = 0; link < links.size(); ++link) {
    if (!links[link]) continue;
    for (const Risk risk : of(link)) exposures.emplace_back(risk, place);
    ++place;
  }
  Risks part = *this;
  part.index_exposures(exposures, place);
  return part;
}

void Risks::index_exposures(std::span<const Exposure> exposures, std::size_t links) {
  const auto lists_by = [&](auto owner, auto item, std::size_t owners) {
    Lists lists{std::vector<std::size_t>(owners + 1), std::vector<std::uint32_t>(exposures.size())};
    for (const Exposure& exposure : exposures) ++lists.starts[exposure.*owner];
    std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
    for (const Exposure& exposure : exposures)
      lists.items[--lists.starts[exposure.*owner]] = exposure.*item;
    return lists;
  };
  by_risk_ = lists_by(&Exposure::first, &Exposure::second, size_);
  by_link_ = lists_by(&Exposure::second, &Exposure::first, links);
}

}  // namespace lockstep::detail
