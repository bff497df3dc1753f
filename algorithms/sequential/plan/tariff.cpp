#include "lockstep/algorithms/sequential/plan/tariff.hpp"

#include "lockstep/algorithms/sequential/priced/trade_search.hpp"

namespace lockstep::detail {
namespace {

constexpr double first_rate = 0.5;
constexpr double rate_growth = 1.2;
constexpr double highest_rate = 1000;
/// So that a link that is free is still not bought for nothing.
constexpr double lowest_energy = 1e-4;

}  // namespace

Tariff::Tariff(const Brief& brief, const EdgeSet& usual)
    : energies_(energies_of(brief.network, usual)), limits_(brief.terms.degree_limits) {
  for (EdgeIndex link = 0; link < energies_.size(); ++link) {
    energies_[link] = std::max(energies_[link], lowest_energy);
    if (!brief.network.existing[link]) least_energy_ = std::min(least_energy_, energies_[link]);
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
