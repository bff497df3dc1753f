#include "lockstep/lp/core/separation.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

namespace lockstep::lp {
namespace {

struct Link {
  std::uint32_t neighbour = 0;
  double capacity = 0;
};
using Links = std::vector<Link>;

/// A path's flow, and its middle vertex.
using Flow = std::pair<double, std::uint32_t>;

/// The paths of one demand share no edge, so each carries all that its narrower edge allows.
std::vector<Flow> flows_largest_first(const Links& leaving, const Links& arriving) {
  const bool few_leave = leaving.size() < arriving.size();
  const Links& many = few_leave ? arriving : leaving;
  std::vector<Flow> flows;
  for (const Link& link : few_leave ? leaving : arriving) {
    const auto other = std::lower_bound(
        many.begin(), many.end(), link.neighbour,
        [](const Link& candidate, std::uint32_t middle) { return candidate.neighbour < middle; });
    if (other != many.end() && other->neighbour == link.neighbour) {
      flows.emplace_back(std::min(link.capacity, other->capacity), link.neighbour);
    }
  }
  std::sort(flows.begin(), flows.end(), std::greater<>());
  return flows;
}

/// Of all sets W of one size, the paths with the largest flows give the tightest inequality.
std::optional<Violation> check_covers(std::size_t edge, double x, const std::vector<Flow>& flows,
                                      std::uint32_t faults, double tolerance) {
  double remaining = 0;
  for (const Flow& flow : flows) remaining += flow.first;
  std::vector<std::uint32_t> excluded;
  while (true) {
    const double required = static_cast<double>(faults - excluded.size()) + 1;
    const double shortfall = required * (1 - x) - remaining;
    if (shortfall > tolerance) {
      return Violation{Violation::Kind::knapsack_cover, edge, std::move(excluded), shortfall};
    }
    if (excluded.size() == faults || excluded.size() == flows.size()) return std::nullopt;
    const auto [flow, middle] = flows[excluded.size()];
    remaining -= flow;
    excluded.push_back(middle);
  }
}

}  // namespace

std::optional<Violation> find_violation(const Problem& problem, std::span<const double> x,
                                        double tolerance) {
  problem.validate();
  if (x.size() != problem.edges.size()) {
    throw std::invalid_argument("an LP solution must have one value for each edge");
  }

  std::vector<Links> leaving(problem.vertices);
  std::vector<Links> entering(problem.directed ? problem.vertices : 0);
  std::vector<Links>& arriving = problem.directed ? entering : leaving;
  for (std::size_t index = 0; index < x.size(); ++index) {
    const Edge& edge = problem.edges[index];
    const double capacity = edge.free ? 1 : x[index];
    const double outside = std::max(-capacity, capacity - 1);
    // Negated so that a NaN fails too.
    if (!(outside <= tolerance)) return Violation{Violation::Kind::bounds, index, {}, outside};
    leaving[edge.source].push_back({edge.target, capacity});
    arriving[edge.target].push_back({edge.source, capacity});
  }
  for (std::vector<Links>* side : {&leaving, &entering}) {
    for (Links& links : *side) {
      std::sort(links.begin(), links.end(),
                [](const Link& a, const Link& b) { return a.neighbour < b.neighbour; });
    }
  }

  for (std::size_t index = 0; index < x.size(); ++index) {
    const Edge& edge = problem.edges[index];
    if (edge.free) continue;
    const auto flows = flows_largest_first(leaving[edge.source], arriving[edge.target]);
    if (auto violation = check_covers(index, x[index], flows, problem.faults, tolerance)) {
      return violation;
    }
  }
  return std::nullopt;
}

}  // namespace lockstep::lp
