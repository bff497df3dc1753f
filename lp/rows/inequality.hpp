#pragma once

#include <cstdint>
#include <vector>

namespace lockstep::lp::detail {

struct Term {
  std::uint32_t variable = 0;
  float coefficient = 0;
};

/// An inequality: the terms add up to at least the floor.
struct Inequality {
  std::vector<Term> terms;
  float floor = 0;

  /// Leaves each variable one term, in order, so that equal inequalities look alike.
  void normalise();
  std::uint64_t hash() const;
};

}  // namespace lockstep::lp::detail
