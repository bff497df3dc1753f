// Each value has a symbol, for its leading bits or for those of the distance back to its last
// occurrence. The symbols go through zlib. The bits that they leave open are noise, and follow
// bare.
#include "lockstep/algorithms/toolkit/value_code.hpp"

#include <zlib.h>

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "lockstep/support/narrow.hpp"

namespace lockstep::detail {
namespace {

/// Symbols below this are for values: 4 for each length. From it on, there is one for each length
/// of a distance.
constexpr std::uint32_t first_repeat = 4 * 31;
/// Smaller values are shorter than a distance.
constexpr std::uint32_t least_worth_repeating = 1 << 10;

class BitWriter {
 public:
  /// The lowest `count` bits.
  void put(std::uint64_t bits, std::uint32_t count) {
    pending_ |= (bits & ((std::uint64_t{1} << count) - 1)) << pending_count_;
    for (pending_count_ += count; pending_count_ >= 8; pending_count_ -= 8)
      bytes_.push_back(static_cast<std::byte>(std::exchange(pending_, pending_ >> 8)));
  }
  Bytes finish() && {
    put(0, 7);
    return std::move(bytes_);
  }

 private:
  Bytes bytes_;
  std::uint64_t pending_ = 0;
  std::uint32_t pending_count_ = 0;
};

class BitReader {
 public:
  explicit BitReader(ByteView bytes) : bytes_(bytes) {}

  /// `leading`, followed by the next `count` bits.
  std::uint32_t extend(std::uint32_t leading, std::uint32_t count) {
    for (; pending_count_ < count; pending_count_ += 8)
      pending_ |= std::uint64_t{bytes_.plain<std::uint8_t>()} << pending_count_;
    pending_count_ -= count;
    const std::uint64_t bits = std::exchange(pending_, pending_ >> count);
    return leading << count | static_cast<std::uint32_t>(bits & ((std::uint64_t{1} << count) - 1));
  }

 private:
  ByteReader bytes_;
  std::uint64_t pending_ = 0;
  std::uint32_t pending_count_ = 0;
};

Bytes deflated(std::span<const std::uint8_t> symbols) {
  constexpr int window_bits = 9;
  constexpr int memory_level = 6;
  z_stream stream{};
  if (deflateInit2(&stream, 1, Z_DEFLATED, -window_bits, memory_level, Z_HUFFMAN_ONLY) != Z_OK)
    throw std::bad_alloc();
  Bytes bytes(deflateBound(&stream, symbols.size()));
  stream.next_in = const_cast<Bytef*>(symbols.data());
  stream.avail_in = narrow<uInt>(symbols.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = narrow<uInt>(bytes.size());
  deflate(&stream, Z_FINISH);
  bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return bytes;
}

std::vector<std::uint8_t> inflated(ByteView bytes, std::size_t count) {
  // One to spare, as zlib takes no null buffer.
  std::vector<std::uint8_t> symbols(count + 1);
  z_stream stream{};
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<std::byte*>(bytes.data()));
  stream.avail_in = narrow<uInt>(bytes.size());
  stream.next_out = symbols.data();
  stream.avail_out = narrow<uInt>(symbols.size());
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const bool is_whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.total_out == count;
  inflateEnd(&stream);
  if (!is_whole) throw DecodeError();
  symbols.pop_back();
  return symbols;
}

}  // namespace

Bytes encode_values(std::span<const std::uint32_t> values) {
  std::vector<std::uint8_t> symbols(values.size());
  BitWriter rest;
  std::unordered_map<std::uint32_t, std::uint32_t> last_at(values.size());
  for (std::uint32_t index = 0; index < values.size(); ++index) {
    const std::uint32_t value = values[index];
    const std::uint32_t distance =
        value < least_worth_repeating
            ? 0
            : index - std::exchange(last_at.try_emplace(value, index).first->second, index);
    const std::uint32_t open_bits =
        distance != 0 ? std::bit_width(distance) - 1 : std::bit_width(value >> 3);
    symbols[index] = static_cast<std::uint8_t>(
        distance != 0 ? first_repeat + open_bits : 4 * open_bits + (value >> open_bits));
    rest.put(distance != 0 ? distance : value, open_bits);
  }
  return ByteWriter().blob(deflated(symbols)).raw(std::move(rest).finish()).take();
}

std::vector<std::uint32_t> decode_values(ByteView bytes, std::size_t count) {
  ByteReader reader(bytes);
  const std::vector<std::uint8_t> symbols = inflated(reader.blob(), count);
  BitReader rest(reader.rest());
  std::vector<std::uint32_t> values;
  values.reserve(count);
  for (const std::uint32_t symbol : symbols) {
    if (symbol < first_repeat) {
      const std::uint32_t open_bits = std::max(symbol / 4, 1U) - 1;
      values.push_back(rest.extend(symbol - 4 * open_bits, open_bits));
      continue;
    }
    if (symbol - first_repeat >= 32) throw DecodeError();
    const std::uint32_t distance = rest.extend(1, symbol - first_repeat);
    if (distance > values.size()) throw DecodeError();
    values.push_back(values[values.size() - distance]);
  }
  return values;
}

}  // namespace lockstep::detail
