// Variables are scaled to the range 0 to 1, and rows to a floor of 1. CoverLp then works in single
// precision on coefficients that were rounded up, so its bound holds for the true rows. Its x is
// made to meet those in double precision.
#include "lockstep/lp/covering_lp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "lockstep/lp/rows/cover_lp.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep::lp::detail {
namespace {

/// More than the relative error of the few roundings in scaling one number.
constexpr double scaling_error = 1e-14;
constexpr double row_tolerance = 1e-12;
constexpr std::uint64_t most_covering_steps = 200'000;

void require_amount(double number, std::string_view what) {
  if (number >= 0 && std::isfinite(number)) return;
  throw std::invalid_argument(fmt::format(
      "{} of a covering LP must be finite and not negative, and one is {}", what, number));
}

class ScaledCovering {
 public:
  ScaledCovering(const std::vector<double>& costs, const std::vector<CoveringRow>& rows,
                 double most)
      : units_(costs.size()), places_(costs.size(), unused) {
    // No optimum needs more of a variable than meets each of its rows alone.
    std::vector<CoveringRow> merged;
    for (const CoveringRow& row : rows) {
      merged.push_back(checked(row, merged.size(), most));
      for (const auto& [variable, coefficient] : merged.back().terms) {
        const double enough = row.floor / coefficient * (1 + scaling_error);
        units_[variable] = std::max(units_[variable], std::min(most, enough));
      }
    }
    for (const CoveringRow& row : merged) add(row, costs);
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      auto& terms = rows_[row].terms;
      std::ranges::stable_sort(terms, {},
                               [&](const auto& term) { return costs_[term.first] / term.second; });
      for (const auto& [place, coefficient] : terms) columns_[place].emplace_back(row, coefficient);
    }
  }

  const std::vector<double>& costs() const { return costs_; }

  void add_rows_to(CoverLp& lp) const {
    for (const CoveringRow& row : rows_) {
      Inequality relaxed{{}, 1};
      for (const auto& [place, coefficient] : row.terms) {
        const auto rounded = static_cast<float>(coefficient * (1 + 0x1p-23));
        relaxed.terms.push_back({place, coefficient == 1 ? 1 : std::max(rounded, vanishing)});
      }
      relaxed.normalise();
      lp.add(relaxed);
    }
  }

  /// Makes up what each row lacks from its best buys, and then lowers what no row needs.
  std::vector<double> mended(std::span<const float> near) const {
    std::vector<double> x(near.begin(), near.end());
    for (double& value : x) value = std::clamp(value, 0.0, 1.0);
    const auto surplus_of = [&](const CoveringRow& row) {
      double sum = 0;
      for (const auto& [place, coefficient] : row.terms) sum += coefficient * x[place];
      return sum - 1;
    };
    for (const CoveringRow& row : rows_) {
      double lack = -surplus_of(row);
      for (const auto& [place, coefficient] : row.terms) {
        if (lack <= 0) break;
        const double raised = std::min(1.0, x[place] + lack / coefficient);
        lack -= coefficient * (raised - std::exchange(x[place], raised));
      }
    }
    std::vector<double> surpluses(rows_.size());
    std::ranges::transform(rows_, surpluses.begin(), surplus_of);
    for (std::uint32_t place = 0; place < x.size(); ++place) {
      double spare = x[place];
      // A large surplus is not known to the last bit of what will be left.
      for (const auto& [row, coefficient] : columns_[place])
        spare = std::min(spare, surpluses[row] * (1 - row_tolerance) / coefficient);
      if (spare <= 0) continue;
      x[place] -= spare;
      for (const auto& [row, coefficient] : columns_[place]) surpluses[row] -= coefficient * spare;
    }
    return x;
  }

  /// A variable that costs nothing is as large as any row has use for.
  double unscaled(std::uint32_t variable, double cost, const std::vector<double>& x) const {
    if (cost == 0) return units_[variable];
    return places_[variable] == unused ? 0 : units_[variable] * x[places_[variable]];
  }

 private:
  static constexpr std::uint32_t unused = std::numeric_limits<std::uint32_t>::max();

  /// With one positive term for each variable, and none if the row asks for nothing.
  static CoveringRow checked(const CoveringRow& row, std::size_t number, double most) {
    require_amount(row.floor, "the floors");
    std::map<std::uint32_t, double> terms;
    double reach = 0;
    for (const auto& [variable, coefficient] : row.terms) {
      require_amount(coefficient, "the coefficients");
      if (coefficient == 0 || row.floor == 0) continue;
      terms[variable] += coefficient;
      reach += coefficient * most;
    }
    if (reach < row.floor * (1 - row_tolerance)) {
      throw std::invalid_argument(fmt::format(
          "row {} of the covering LP cannot be met: it asks for {}, and its terms give at most {}",
          number + 1, row.floor, reach));
    }
    return {{terms.begin(), terms.end()}, row.floor};
  }

  void add(const CoveringRow& row, const std::vector<double>& costs) {
    double lack = row.floor;
    for (const auto& [variable, coefficient] : row.terms) {
      if (costs[variable] == 0) lack -= coefficient * units_[variable];
    }
    if (lack <= row.floor * row_tolerance) return;
    CoveringRow& scaled = rows_.emplace_back();
    for (const auto& [variable, coefficient] : row.terms) {
      if (costs[variable] == 0) continue;
      if (places_[variable] == unused) {
        places_[variable] = static_cast<std::uint32_t>(costs_.size());
        costs_.push_back(costs[variable] * units_[variable]);
        columns_.emplace_back();
      }
      scaled.terms.emplace_back(places_[variable], coefficient * units_[variable] / lack);
    }
  }

  /// By the caller's variables: what a scaled 1 stands for, and the place among the scaled ones.
  std::vector<double> units_;
  std::vector<std::uint32_t> places_;
  std::vector<double> costs_;
  /// Terms go from the best buy down.
  std::vector<CoveringRow> rows_;
  std::vector<std::vector<std::pair<std::uint32_t, double>>> columns_;
};

}  // namespace

CoveringSolution<std::uint32_t> solve_covering(const std::vector<double>& costs,
                                               const std::vector<CoveringRow>& rows, double most,
                                               double gap) {
  if (!(gap > 0 && most > 0))
    throw std::invalid_argument("the gap and the variables' upper limit must be positive");
  for (const double cost : costs) require_amount(cost, "the costs");
  const ScaledCovering scaled(costs, rows, most);
  CoveringSolution<std::uint32_t> solution;
  std::vector<double> best;
  if (!scaled.costs().empty()) {
    CoverLp lp(scaled.costs());
    scaled.add_rows_to(lp);
    double least = HUGE_VAL;
    for (std::uint64_t steps = 0;
         steps < most_covering_steps && !(least <= (1 + gap) * solution.lower_bound);) {
      lockstep::detail::throw_if_cancelled();
      const std::uint64_t more = std::clamp<std::uint64_t>(steps / 4, 16, 256);
      lp.advance(more, steps += more);
      solution.lower_bound = std::max(solution.lower_bound, lp.prove().bound * (1 - scaling_error));
      std::vector<double> x = scaled.mended(lp.x());
      const double value = std::inner_product(x.begin(), x.end(), scaled.costs().begin(), 0.0);
      if (value < least || best.empty()) std::tie(least, best) = std::pair(value, std::move(x));
    }
    solution.converged = least <= (1 + gap) * solution.lower_bound;
  }
  for (std::uint32_t variable = 0; variable < costs.size(); ++variable) {
    solution.x[variable] = scaled.unscaled(variable, costs[variable], best);
    solution.value += costs[variable] * solution.x[variable];
  }
  return solution;
}

}  // namespace lockstep::lp::detail
