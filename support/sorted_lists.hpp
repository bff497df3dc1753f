#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace lockstep::detail {

/// Calls `visit` with the position in `first` of each value that both increasing lists have.
template <class Visit>
void for_each_common(std::span<const std::uint32_t> first, std::span<const std::uint32_t> second,
                     Visit visit) {
  for (std::size_t i = 0, j = 0; i < first.size() && j < second.size();) {
    const std::uint32_t a = first[i];
    const std::uint32_t b = second[j];
    if (a == b) visit(i);
    i += a <= b ? 1 : 0;
    j += b <= a ? 1 : 0;
  }
}

}  // namespace lockstep::detail
