// The first byte is a width w. Each value then has its low w bits, and the rest as that many 0 bits
// before a 1.
#include "lockstep/algorithms/clusters/rice_code.hpp"

#include <numeric>

namespace lockstep::detail {

Bytes rice_encoded(std::span<const std::uint32_t> values) {
  const std::uint64_t mean = std::accumulate(values.begin(), values.end(), std::uint64_t{0}) /
                             std::max<std::size_t>(values.size(), 1);
  const auto width = static_cast<int>(std::bit_width(mean * 3 / 5));
  Bytes bytes = {static_cast<std::byte>(width)};
  std::uint64_t pending = 0;
  std::uint64_t pending_bits = 0;
  const auto flush = [&] {
    for (; pending_bits >= 8; pending_bits -= 8)
      bytes.push_back(static_cast<std::byte>(std::exchange(pending, pending >> 8)));
  };
  for (const std::uint64_t value : values) {
    pending |= (value & ((std::uint64_t{1} << width) - 1)) << pending_bits;
    pending_bits += width + (value >> width);
    flush();
    pending |= std::uint64_t{1} << pending_bits++;
  }
  pending_bits += 7;
  flush();
  return bytes;
}

std::vector<std::uint32_t> rice_decoded(ByteView bytes, std::size_t count) {
  ByteReader reader(bytes);
  const auto width = reader.plain<std::uint8_t>();
  if (width > 32) throw DecodeError();
  std::uint64_t pending = 0;
  int pending_bits = 0;
  std::vector<std::uint32_t> values(count);
  for (std::uint32_t& value : values) {
    for (; pending_bits < width; pending_bits += 8)
      pending |= std::uint64_t{reader.plain<std::uint8_t>()} << pending_bits;
    const std::uint64_t low = pending & ((std::uint64_t{1} << width) - 1);
    pending >>= width;
    pending_bits -= width;
    std::uint64_t high = 0;
    for (; pending == 0; pending = reader.plain<std::uint8_t>())
      high += std::exchange(pending_bits, 8);
    const int zeros = std::countr_zero(pending);
    pending >>= zeros + 1;
    pending_bits -= zeros + 1;
    value = static_cast<std::uint32_t>((high + zeros) << width | low);
  }
  return values;
}

}  // namespace lockstep::detail
