#include "lockstep/algorithms/sequential/plan/tariff.hpp"

#include "lockstep/algorithms/sequential/certify/scope.hpp"

namespace lockstep::detail {
namespace {

constexpr double first_rate = 0.5;
constexpr double rate_growth = 1.2;
constexpr double highest_rate = 1000;
/// So that a link that is free is still not bought for nothing.
constexpr double lowest_energy = 1e-4;
/// Where links are counted, one of average length has this much more energy. Of two designs of one
/// size the shorter is the better start: its links make more paths short.
constexpr double length_energy = 0.2;

std::vector<double> energies_of(const Network& network, const EdgeSet& usual) {
  const Graph& graph = network.graph;
  const bool by_cost = network.request.minimises_cost();
  const auto measure = [&](EdgeIndex link) {
    return by_cost ? network.costs[link] : graph.edge(link).weight;
  };
  const auto kept = static_cast<double>(edge_count(usual));
  double mean = 0;
  for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
    if (usual[link]) mean += measure(link) / kept;
  }
  std::vector<double> energies(graph.edge_count());
  for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
    const double share = mean > 0 ? std::min(measure(link) / mean, 1e100) : measure(link);
    energies[link] = std::max(by_cost ? share : 1 + length_energy * share, lowest_energy);
  }
  return energies;
}

}  // namespace

Tariff::Tariff(const Survey& survey, const EdgeSet& usual)
    : energies_(energies_of(survey.brief().network, usual)),
      limits_(survey.brief().terms.degree_limits) {
  const std::span<const EdgeIndex> order = survey.links_by_length();
  floors_.resize(order.size());
  for (std::size_t place = order.size(); place-- > 0;) {
    const EdgeIndex link = order[place];
    if (!survey.brief().network.existing[link])
      least_energy_ = std::min(least_energy_, energies_[link]);
    floors_[link] = least_energy_;
  }
  reset(0);
}

void Tariff::reset(std::uint32_t slack) {
  slack_ = slack;
  rates_.assign(limits_.size(), first_rate);
}

void Tariff::raise_surcharges(const Subgraph& design) {
  for (VertexId vertex = 0; vertex < rates_.size(); ++vertex) {
    if (excess(design, vertex) > 0)
      rates_[vertex] = std::min(rates_[vertex] * rate_growth, highest_rate);
  }
}

}  // namespace lockstep::detail
