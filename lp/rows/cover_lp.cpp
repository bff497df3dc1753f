#include "lockstep/lp/rows/cover_lp.hpp"

#include <limits>
#include <utility>

namespace lockstep::lp::detail {
namespace {

constexpr float least_cover_scale = 0.3F;
constexpr float guess_per_cheapest = 0.1F;
constexpr double widest_cost_ratio = 1e9;

double median_of(std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  const auto middle = sorted.begin() + std::ssize(sorted) / 2;
  std::ranges::nth_element(sorted, middle);
  return *middle;
}

/// The variables' half of a step. The arrays do not overlap, which lets the loop be vectorised.
[[gnu::noinline]] void step_variables(std::span<const float> costs,
                                      const float* __restrict step_sizes, float mean_share,
                                      float* __restrict pulls, float* __restrict x,
                                      float* __restrict mean_x, float* __restrict ahead) {
  for (std::size_t variable = 0; variable < costs.size(); ++variable) {
    const float gain = std::exchange(pulls[variable], 0.0F) - costs[variable];
    const float next = std::min(std::max(x[variable] + step_sizes[variable] * gain, 0.0F), 1.0F);
    ahead[variable] = next + (next - x[variable]);
    relax(x[variable], mean_x[variable], next, mean_share);
  }
}

}  // namespace

CoverLp::CoverLp(std::span<const double> costs)
    : costs_(costs),
      cost_unit_(median_of(costs)),
      x_(costs.size()),
      mean_x_(x_),
      pulls_(x_),
      fixings_(costs.size()) {
  for (const double cost : costs) {
    cost_.push_back(static_cast<float>(
        std::clamp(cost / cost_unit_, 1 / widest_cost_ratio, widest_cost_ratio)));
  }
}

bool CoverLp::add(const Inequality& row) {
  float cheapest = std::numeric_limits<float>::max();
  for (const auto [variable, coefficient] : row.terms)
    cheapest = std::min(cheapest, cost_[variable] / coefficient);
  return rows_.add(row, guess_per_cheapest * cheapest);
}

bool CoverLp::propagate() {
  work_ += step_work();
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    double spare = -rows_.floor(row);
    for (const auto [variable, coefficient] : rows_.terms(row)) {
      if (fixings_[variable] != Fixing::zero) spare += coefficient;
    }
    if (spare < 0) return false;
    for (const auto [variable, coefficient] : rows_.terms(row)) {
      if (coefficient > spare && fixings_[variable] == Fixing::open)
        fixings_[variable] = Fixing::one;
    }
  }
  return true;
}

void CoverLp::advance(std::uint64_t steps, std::uint64_t memory) {
  std::vector<float> scales(x_.size());
  for (std::size_t variable = 0; variable < x_.size(); ++variable) {
    float& mean = mean_x_[variable];
    if (fixings_[variable] == Fixing::open) {
      scales[variable] = least_cover_scale + std::min(mean, 1 - mean);
    } else {
      mean = x_[variable] = fixings_[variable] == Fixing::one ? 1 : 0;
    }
  }
  std::vector<float> holds(x_.size());
  rows_.fit_steps(scales, holds);
  // A variable in no row needs some limit too.
  for (std::size_t variable = 0; variable < x_.size(); ++variable) {
    scales[variable] /= std::max(holds[variable], guess_per_cheapest * cost_[variable]);
  }
  const std::vector<float>& step_sizes = scales;
  std::vector<float>& ahead = holds;
  const float mean_share = mean_share_after(memory);
  for (std::uint64_t step = 0; step < steps; ++step) {
    step_variables(cost_, step_sizes.data(), mean_share, pulls_.data(), x_.data(), mean_x_.data(),
                   ahead.data());
    rows_.step(ahead, mean_share, pulls_);
  }
  work_ += static_cast<double>(steps + 3) * step_work();
}

CoverLp::Proof CoverLp::prove() const {
  Proof proof{0, std::vector<double>(x_.size())};
  const PricedRows::Prices prices = rows_.add_prices(proof.reduced_costs);
  proof.bound = cost_unit_ * prices.floors;
  double turnover = cost_unit_ * prices.turnover;
  const double rounding = 2 * static_cast<double>(rows_.term_count() + x_.size()) *
                          std::numeric_limits<double>::epsilon();
  for (std::size_t variable = 0; variable < x_.size(); ++variable) {
    double& reduced = proof.reduced_costs[variable];
    reduced = costs_[variable] * (1 - rounding) - cost_unit_ * reduced;
    const Fixing fixing = fixings_[variable];
    if (fixing == Fixing::zero || (fixing == Fixing::open && reduced >= 0)) continue;
    proof.bound += reduced;
    turnover += costs_[variable];
  }
  proof.bound -= rounding * turnover;
  if (!std::isfinite(proof.bound)) return {0, std::vector<double>(x_.size())};
  return proof;
}

}  // namespace lockstep::lp::detail
