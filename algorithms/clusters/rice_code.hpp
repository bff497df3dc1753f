// Lists of numbers in Rice's code, which takes little more than their entropy where they are
// scattered around a mean, as an LP's values are.
#pragma once

#include "lockstep/sim/support/bytes.hpp"

namespace lockstep::detail {

Bytes rice_encoded(std::span<const std::uint32_t> values);
/// Throws DecodeError if there are fewer.
std::vector<std::uint32_t> rice_decoded(ByteView bytes, std::size_t count);

}  // namespace lockstep::detail
