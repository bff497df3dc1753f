#include "lockstep/lp/exact/compact_lp.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace lockstep::lp::detail {
namespace {

/// Clp loses accuracy on a wider range of costs. Lowering a cost keeps every bound valid.
constexpr double largest_cost = 1e9;

/// The dearest demand in the objective's units: well clear of Clp's absolute tolerances.
constexpr double dearest_demand_units = 64;

constexpr std::size_t most_terms_per_path = 9;

}  // namespace

CompactLp::CompactLp(const Covering& covering, Relaxation relaxation, std::uint32_t faults)
    : cost_unit_(covering.dearest_demand() / dearest_demand_units) {
  if (covering.paths.size() > std::numeric_limits<int>::max() / most_terms_per_path) {
    throw std::length_error("the LP is too large for an exact solver; use the first-order one");
  }
  for (const double cost : covering.cost)
    cost_.push_back(std::min(cost / cost_unit_, largest_cost));
  if (relaxation == Relaxation::triangle) {
    add_triangles(covering);
    return;
  }
  for (EdgeId edge = 0; edge < covering.size(); ++edge) {
    if (covering.need[edge] > 0) add_demand(covering, edge, relaxation, faults);
  }
}

int CompactLp::add_column() {
  cost_.push_back(0);
  return static_cast<int>(cost_.size() - 1);
}

void CompactLp::add_row(std::span<const Term> terms, double floor) {
  for (const Term term : terms) {
    columns_.push_back(term.column);
    coefficients_.push_back(term.coefficient);
  }
  first_term_.push_back(static_cast<int>(columns_.size()));
  floor_.push_back(floor);
}

void CompactLp::add_row(std::initializer_list<Term> terms, double floor) {
  add_row(std::span(terms.begin(), terms.size()), floor);
}

// With k paths needed, and flows g that the edges of their paths can carry:
//   knapsack cover   sum g >= k (1 - x),          g <= 1 - x
//   plain            sum g >= k - (r + 1) x
//   dk10             sum g >= 1 - x + (k - 1) c,  g <= c
// In the last, the best cap c takes exactly the k - 1 largest flows out of the sum.
void CompactLp::add_demand(const Covering& covering, EdgeId edge, Relaxation relaxation,
                           std::uint32_t faults) {
  const int own = static_cast<int>(edge);
  const auto need = static_cast<double>(covering.need[edge]);
  const bool capped = need > 1 && relaxation != Relaxation::plain;
  const bool dk10 = relaxation == Relaxation::dk10;

  std::vector<Term> total = {{own, need}};
  if (relaxation == Relaxation::plain) total.front().coefficient = faults + 1.0;
  if (dk10) total.front().coefficient = 1;
  const int cap = capped && dk10 ? add_column() : own;
  if (cap != own) total.push_back({cap, 1 - need});

  for (const Path path : covering.paths_of(edge)) {
    if (!capped && path.second == bought) {
      total.push_back({static_cast<int>(path.first), 1});
      continue;
    }
    const int flow = add_column();
    total.push_back({flow, 1});
    for (const EdgeId carrier : {path.first, path.second}) {
      if (carrier != bought) add_row({{static_cast<int>(carrier), 1}, {flow, -1}}, 0);
    }
    if (capped) add_row({{cap, dk10 ? 1.0 : -1.0}, {flow, -1}}, dk10 ? 0 : -1);
  }
  add_row(total, dk10 ? 1 : need);
}

void CompactLp::add_triangles(const Covering& covering) {
  const Triangles& triangles = triangles_.emplace(covering);
  std::vector<std::vector<Term>> totals(covering.size());
  for (Corner corner = 0; corner < triangles.corners(); ++corner) {
    flow_columns_.push_back(triangles.has_flow(corner) ? add_column() : -1);
    if (!triangles.has_flow(corner)) continue;
    const EdgeId edge = triangles.edge_at[corner];
    totals[edge].push_back({flow_columns_.back(), 1});
    if (covering.need[edge] > 1)
      add_row({{static_cast<int>(edge), -1}, {flow_columns_.back(), -1}}, -1);
  }
  triangles.for_each_corner([&](Corner own, Corner one, Corner other) {
    if (triangles.edge_at[own] == triangles.stand_in) return;
    std::vector<Term> room = {{static_cast<int>(triangles.edge_at[own]), 1}};
    for (const Corner carried : {one, other}) {
      if (triangles.has_flow(carried)) room.push_back({flow_columns_[carried], -1});
    }
    if (room.size() > 1) add_row(room, 0);
  });
  for (EdgeId edge = 0; edge < covering.size(); ++edge) {
    if (covering.need[edge] == 0) continue;
    const auto need = static_cast<double>(covering.need[edge]);
    totals[edge].push_back({static_cast<int>(edge), need});
    add_row(totals[edge], need);
  }
}

std::vector<double> CompactLp::flows_in(const double* columns) const {
  std::vector<double> flows(flow_columns_.size());
  std::ranges::transform(flow_columns_, flows.begin(),
                         [&](int column) { return column < 0 ? 0 : columns[column]; });
  return flows;
}

double CompactLp::proved_bound(const double* row_duals) const {
  std::vector<long double> reduced_cost(cost_.begin(), cost_.end());
  long double bound = 0;
  for (std::size_t row = 0; row < floor_.size(); ++row) {
    const long double dual = std::max(0.0, row_duals[row]);
    bound += dual * floor_[row];
    for (int term = first_term_[row]; term < first_term_[row + 1]; ++term) {
      reduced_cost[columns_[term]] -= dual * coefficients_[term];
    }
  }
  for (const long double cost : reduced_cost) bound += std::min(0.0L, cost);
  return std::max(0.0, static_cast<double>(bound * cost_unit_));
}

}  // namespace lockstep::lp::detail
