// Lists of numbers in little more than their entropy, where they are scattered around a few sizes
// and now and then recur, as an LP's values do.
#pragma once

#include "lockstep/support/bytes.hpp"

namespace lockstep::detail {

Bytes encode_values(std::span<const std::uint32_t> values);
/// Throws DecodeError unless there are so many.
std::vector<std::uint32_t> decode_values(ByteView bytes, std::size_t count);

}  // namespace lockstep::detail
