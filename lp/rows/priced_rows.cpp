#include "lockstep/lp/rows/priced_rows.hpp"

namespace lockstep::lp::detail {

bool PricedRows::add(const Inequality& inequality, float guess) {
  if (!hashes_.insert(inequality.hash()).second) return false;
  rows_.push_back({.floor = inequality.floor, .guess = guess});
  terms_.insert(terms_.end(), inequality.terms.begin(), inequality.terms.end());
  first_term_.push_back(terms_.size());
  return true;
}

std::vector<Inequality> PricedRows::retire_idle() {
  constexpr float idle_share = 0.01F;
  std::vector<Inequality> retired;
  std::vector<std::size_t> first_kept = {0};
  for (std::size_t row = 0; row < size(); ++row) {
    const State state = rows_[row];
    const std::span<const Term> own = terms(row);
    if (std::max(state.mean, state.dual) < idle_share * state.guess) {
      retired.push_back({{own.begin(), own.end()}, state.floor});
      hashes_.erase(retired.back().hash());
      continue;
    }
    rows_[first_kept.size() - 1] = state;
    std::size_t end = first_kept.back();
    for (const Term term : own) terms_[end++] = term;
    first_kept.push_back(end);
  }
  first_term_ = std::move(first_kept);
  rows_.resize(first_term_.size() - 1);
  terms_.resize(first_term_.back());
  return retired;
}

void PricedRows::fit_steps(std::span<const float> scales, std::span<float> holds) {
  for (std::size_t row = 0; row < size(); ++row) {
    const float weight = rows_[row].guess + rows_[row].mean;
    float reach = 0;
    for (const auto [variable, coefficient] : terms(row)) {
      holds[variable] += std::abs(coefficient) * weight;
      reach += std::abs(coefficient) * scales[variable];
    }
    // A row that nothing can change may take any step.
    rows_[row].step = reach > 0 ? weight / reach : weight;
  }
}

void PricedRows::step(std::size_t first, std::size_t end, std::span<const float> ahead,
                      float mean_share, std::span<float> pulls) {
  for (std::size_t row = first; row < end; ++row) {
    State& state = rows_[row];
    float lack = state.floor;
    for (const auto [variable, coefficient] : terms(row)) lack -= coefficient * ahead[variable];
    relax(state.dual, state.mean, std::max(0.0F, state.dual + state.step * lack), mean_share);
    if (std::abs(state.dual) < 1e-5F * state.guess) {
      state.dual = 0;
      continue;
    }
    const float dual = state.dual;
    for (const auto [variable, coefficient] : terms(row)) pulls[variable] += coefficient * dual;
  }
}

PricedRows::Prices PricedRows::add_prices(std::span<double> pulls) const {
  Prices prices;
  for (std::size_t row = 0; row < size(); ++row) {
    const double dual = rows_[row].mean;
    if (!(dual > 0)) continue;
    prices.floors += dual * floor(row);
    prices.turnover += dual * std::abs(floor(row));
    for (const auto [variable, coefficient] : terms(row)) {
      pulls[variable] += dual * coefficient;
      prices.turnover += dual * std::abs(coefficient);
    }
  }
  return prices;
}

}  // namespace lockstep::lp::detail
