// A covering LP of one's own: the least cost . x, where each row's terms add up to at least its
// floor, and no number is negative.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <utility>
#include <vector>

namespace lockstep::lp {

template <class Key>
struct CoveringSolution {
  /// It meets every row, up to rounding in double precision.
  std::map<Key, double> x;
  /// The cost of x.
  double value = 0;
  /// Proved by weak duality: no solution costs less.
  double lower_bound = 0;
  /// Whether value - lower_bound <= gap * lower_bound.
  bool converged = true;
};

namespace detail {

struct CoveringRow {
  /// A variable's number, and its coefficient.
  std::vector<std::pair<std::uint32_t, double>> terms;
  double floor = 1;
};

CoveringSolution<std::uint32_t> solve_covering(const std::vector<double>& costs,
                                               const std::vector<CoveringRow>& rows, double most,
                                               double gap);

}  // namespace detail

/// Variables are named by keys of any ordered type, such as VertexId or Edge. Each lies between 0
/// and `most`, which may be infinite, and costs 1 unless its cost is set.
template <class Key = std::uint32_t>
class CoveringLp {
 public:
  explicit CoveringLp(double most = 1) : most_(most) {}

  void set_cost(const Key& variable, double cost) { costs_[number_of(variable)] = cost; }

  /// The variables must add up to at least `floor`.
  template <class Keys = std::initializer_list<Key>>
  void require(const Keys& variables, double floor = 1) {
    rows_.push_back({{}, floor});
    for (const Key& variable : variables) rows_.back().terms.emplace_back(number_of(variable), 1);
  }
  /// The same with a coefficient for each.
  void require_weighted(const std::map<Key, double>& terms, double floor = 1) {
    rows_.push_back({{}, floor});
    for (const auto& [variable, coefficient] : terms)
      rows_.back().terms.emplace_back(number_of(variable), coefficient);
  }

  /// The result has the same bits on every machine. Throws std::invalid_argument on a number that
  /// is negative or not finite, and on a row that cannot be met.
  CoveringSolution<Key> solve(double gap = 0.01) const {
    const auto found = detail::solve_covering(costs_, rows_, most_, gap);
    CoveringSolution<Key> solution{{}, found.value, found.lower_bound, found.converged};
    for (const auto& [variable, number] : numbers_) solution.x[variable] = found.x.at(number);
    return solution;
  }

 private:
  std::uint32_t number_of(const Key& variable) {
    const auto [entry, is_new] = numbers_.try_emplace(variable, costs_.size());
    if (is_new) costs_.push_back(1);
    return entry->second;
  }

  double most_;
  std::map<Key, std::uint32_t> numbers_;
  std::vector<double> costs_;
  std::vector<detail::CoveringRow> rows_;
};

}  // namespace lockstep::lp
