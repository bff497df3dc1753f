// LP values as they travel in messages, and the threshold rounding of Algorithm 1.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "lockstep/support/random.hpp"

namespace lockstep {

/// A value from 0 to 1 in fixed point. It is only ever rounded up, which keeps a solution feasible.
using Fraction = std::uint32_t;
inline constexpr Fraction whole_edge = 1U << 20;

/// From a number of fixed-point units, capped at 1.
inline Fraction round_up(double units) {
  return static_cast<Fraction>(std::clamp<double>(std::ceil(units), 0, whole_edge));
}

inline double to_real(Fraction value) { return static_cast<double>(value) / whole_edge; }

/// The purpose under which a vertex draws its threshold, in every algorithm that rounds.
inline constexpr std::string_view threshold_purpose = "threshold";

/// Whether a vertex with this threshold buys an edge of this value.
inline bool buys(double threshold, double alpha, Fraction value) {
  return threshold < alpha * to_real(value);
}

}  // namespace lockstep
