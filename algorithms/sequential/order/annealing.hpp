// What both annealers share: a temperature that falls geometrically, and the Metropolis rule turned
// round. Drawing the tolerated rise first lets a move be abandoned as soon as it exceeds it.
#pragma once

#include <array>
#include <cstddef>

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {

class Thermostat {
 public:
  /// Both temperatures must be positive.
  Thermostat(double hot, double cold)
      : hot_(hot), log_ratio_(portable_log(cold / hot)), temperature_(hot) {}

  /// From 0, hot, to 1, cold.
  double temperature_at(double progress) const {
    return hot_ * portable_exp(log_ratio_ * progress);
  }
  void set_progress(double progress) { temperature_ = temperature_at(progress); }

  /// Exponentially distributed, with the temperature as its mean.
  double tolerance(FastRandom& random) const {
    return temperature_ * (*quantiles_)[random.below(quantiles_->size())];
  }

 private:
  using Quantiles = std::array<float, 4096>;

  static const Quantiles& exponential_quantiles() {
    static const Quantiles quantiles = [] {
      Quantiles table{};
      for (std::size_t index = 0; index < table.size(); ++index) {
        const double tail = (static_cast<double>(index) + 0.5) / static_cast<double>(table.size());
        table[index] = static_cast<float>(-portable_log(tail));
      }
      return table;
    }();
    return quantiles;
  }

  const Quantiles* quantiles_ = &exponential_quantiles();
  double hot_;
  double log_ratio_;
  double temperature_;
};

}  // namespace lockstep::detail
