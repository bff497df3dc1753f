#pragma once

#include <concepts>
#include <stdexcept>
#include <utility>

namespace lockstep {

/// A cast between integer types that throws where it would change the value.
template <std::integral To, std::integral From>
constexpr To narrow(From value) {
  if (!std::in_range<To>(value)) throw std::overflow_error("a count is too large for its type");
  return static_cast<To>(value);
}

}  // namespace lockstep
