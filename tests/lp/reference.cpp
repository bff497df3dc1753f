#include "tests/lp/reference.hpp"

#include <algorithm>
#include <bit>
#include <coin/ClpSimplex.hpp>
#include <limits>
#include <map>
#include <stdexcept>

namespace lockstep::lp {
namespace {

using EdgePair = std::pair<int, int>;

std::vector<EdgePair> paths_beside(const Problem& problem, const Edge& demand) {
  const auto find = [&](std::uint32_t from, std::uint32_t to) {
    for (std::size_t index = 0; index < problem.edges.size(); ++index) {
      const Edge& edge = problem.edges[index];
      if ((edge.source == from && edge.target == to) ||
          (!problem.directed && edge.source == to && edge.target == from)) {
        return static_cast<int>(index);
      }
    }
    return -1;
  };
  std::vector<EdgePair> paths;
  for (std::uint32_t middle = 0; middle < problem.vertices; ++middle) {
    const EdgePair path = {find(demand.source, middle), find(middle, demand.target)};
    if (path.first >= 0 && path.second >= 0) paths.push_back(path);
  }
  return paths;
}

void require(ClpSimplex& model, const std::vector<int>& columns,
             const std::vector<double>& coefficients, double floor) {
  model.addRow(static_cast<int>(columns.size()), columns.data(), coefficients.data(), floor);
}

}  // namespace

double enumerated_optimum(const Problem& problem, Relaxation relaxation) {
  ClpSimplex model;
  model.setLogLevel(0);
  for (const Edge& edge : problem.edges) {
    model.addColumn(0, nullptr, nullptr, edge.free ? 1 : 0, 1, edge.free ? 0 : edge.cost);
  }
  const std::uint32_t most_excluded = relaxation == Relaxation::plain ? 0 : problem.faults;
  for (std::size_t index = 0; index < problem.edges.size(); ++index) {
    if (problem.edges[index].free) continue;
    std::vector<int> flows;
    for (const auto& [first, second] : paths_beside(problem, problem.edges[index])) {
      flows.push_back(model.numberColumns());
      model.addColumn(0, nullptr, nullptr);
      require(model, {first, flows.back()}, {1, -1}, 0);
      require(model, {second, flows.back()}, {1, -1}, 0);
    }
    for (std::uint32_t excluded = 0; excluded < 1U << flows.size(); ++excluded) {
      const auto count = static_cast<std::uint32_t>(std::popcount(excluded));
      if (count > most_excluded) continue;
      const double required = relaxation == Relaxation::dk10 ? 1 : problem.faults + 1.0 - count;
      std::vector<int> columns = {static_cast<int>(index)};
      for (std::size_t path = 0; path < flows.size(); ++path) {
        if ((excluded >> path & 1) == 0) columns.push_back(flows[path]);
      }
      std::vector<double> coefficients(columns.size(), 1);
      coefficients.front() = required;
      require(model, columns, coefficients, required);
    }
  }
  model.setPrimalTolerance(1e-11);
  model.setDualTolerance(1e-11);
  model.dual();
  if (!model.isProvenOptimal()) throw std::runtime_error("the enumerated LP was not solved");
  return model.objectiveValue();
}

double triangle_optimum(const Problem& problem, std::span<const double> x) {
  ClpSimplex model;
  model.setLogLevel(0);
  for (std::size_t index = 0; index < problem.edges.size(); ++index) {
    const Edge& edge = problem.edges[index];
    model.addColumn(0, nullptr, nullptr, x.empty() ? (edge.free ? 1 : 0) : x[index],
                    x.empty() ? 1 : x[index], edge.free ? 0 : edge.cost);
  }
  // By a triangle's edge, and the lower and higher of its other two: the flows along that edge.
  std::map<std::tuple<int, int, int>, std::vector<int>> carried;
  const double need = problem.faults + 1.0;
  for (int own = 0; own < std::ssize(problem.edges); ++own) {
    std::vector<int> total = {own};
    for (const auto& [first, second] : paths_beside(problem, problem.edges[own])) {
      total.push_back(model.numberColumns());
      model.addColumn(0, nullptr, nullptr);
      require(model, {own, total.back()}, {-1, -1}, -1);
      carried[{first, std::min(own, second), std::max(own, second)}].push_back(total.back());
      carried[{second, std::min(own, first), std::max(own, first)}].push_back(total.back());
    }
    std::vector<double> coefficients(total.size(), 1);
    coefficients.front() = need;
    require(model, total, coefficients, need);
  }
  for (const auto& [place, flows] : carried)
    require(model, {std::get<0>(place), flows[0], flows[1]}, {1, -1, -1}, 0);
  model.setPrimalTolerance(1e-9);
  model.setDualTolerance(1e-11);
  model.dual();
  return model.isProvenOptimal() ? model.objectiveValue() : std::numeric_limits<double>::infinity();
}

double brute_force_optimum(const Problem& problem) {
  const std::size_t edges = problem.edges.size();
  std::vector<std::vector<std::uint32_t>> path_masks(edges);
  for (std::size_t index = 0; index < edges; ++index) {
    for (const auto& [first, second] : paths_beside(problem, problem.edges[index])) {
      path_masks[index].push_back(1U << first | 1U << second);
    }
  }
  double best = std::numeric_limits<double>::infinity();
  for (std::uint32_t kept = 0; kept < 1U << edges; ++kept) {
    double cost = 0;
    bool valid = true;
    for (std::size_t index = 0; index < edges && valid; ++index) {
      const Edge& edge = problem.edges[index];
      if ((kept >> index & 1) == 1) {
        cost += edge.free ? 0 : edge.cost;
        continue;
      }
      std::uint32_t intact = 0;
      for (const std::uint32_t path : path_masks[index]) intact += (kept & path) == path ? 1 : 0;
      valid = !edge.free && intact > problem.faults;
    }
    if (valid) best = std::min(best, cost);
  }
  return best;
}

}  // namespace lockstep::lp
