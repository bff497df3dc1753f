// Flat bytes, the form of every message, job and stored record.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace lockstep {

static_assert(std::endian::native == std::endian::little, "digests and records are little-endian");

using Bytes = std::vector<std::byte>;
using ByteView = std::span<const std::byte>;

/// A value that is its own encoding. Padding is ruled out, since its content is undefined, and so
/// are pointers and views.
template <class T>
concept Plain = (std::has_unique_object_representations_v<T> || std::is_same_v<T, double> ||
                 std::is_same_v<T, float>)&&!std::is_pointer_v<T> &&
                !std::ranges::enable_borrowed_range<T> && !std::is_convertible_v<T, ByteView>;

inline ByteView bytes_of(std::string_view text) { return std::as_bytes(std::span(text)); }

inline std::string_view text_of(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

namespace detail {

/// Set while a node's step is being checked. note_padding then throws ModelViolation.
extern thread_local bool refuses_padding;
void note_padding(std::size_t size);

/// The bytes of `value`, with zeros for its padding where the compiler can tell which that is.
template <class T>
std::array<std::byte, sizeof(T)> padding_cleared(const T& value) {
  alignas(T) std::array<std::byte, sizeof(T)> image{};
  std::memcpy(image.data(), &value, sizeof(T));
#if __has_builtin(__builtin_clear_padding)
  alignas(T) std::array<std::byte, sizeof(T)> used{};
  used.fill(std::byte{0xff});
  __builtin_clear_padding(reinterpret_cast<T*>(used.data()));
  __builtin_clear_padding(reinterpret_cast<T*>(image.data()));
  if (std::memchr(used.data(), 0, sizeof(T)) != nullptr) note_padding(sizeof(T));
#endif
  return image;
}

}  // namespace detail

class ByteWriter {
 public:
  /// Seven bits to a byte, so that small numbers are short.
  ByteWriter& number(std::uint64_t value) {
    // As much as the smallest allocation holds anyway, and most messages need no more.
    if (bytes_.capacity() == 0) bytes_.reserve(24);
    for (; value >= 0x80; value >>= 7) bytes_.push_back(static_cast<std::byte>(value | 0x80));
    bytes_.push_back(static_cast<std::byte>(value));
    return *this;
  }

  /// An increasing list, as its length and its gaps.
  ByteWriter& sorted(std::span<const std::uint32_t> values) {
    number(values.size());
    std::uint32_t previous = 0;
    for (const std::uint32_t value : values) number(value - std::exchange(previous, value));
    return *this;
  }

  template <class T>
  requires std::is_trivially_copyable_v<T> ByteWriter& plain(const T& value) {
    if constexpr (Plain<T>) {
      return raw(std::as_bytes(std::span(&value, 1)));
    } else {
      return raw(detail::padding_cleared(value));
    }
  }

  /// Bytes with their length before them.
  ByteWriter& blob(ByteView bytes) { return number(bytes.size()).raw(bytes); }
  ByteWriter& text(std::string_view value) { return blob(bytes_of(value)); }

  ByteWriter& raw(ByteView bytes) {
    if (bytes.empty()) return *this;
    const std::size_t end = bytes_.size();
    bytes_.resize(end + bytes.size());
    std::memcpy(bytes_.data() + end, bytes.data(), bytes.size());
    return *this;
  }

  ByteView view() const { return bytes_; }
  operator ByteView() const { return bytes_; }
  bool empty() const { return bytes_.empty(); }
  void clear() { bytes_.clear(); }
  void reserve(std::size_t size) { bytes_.reserve(size); }
  Bytes take() { return std::exchange(bytes_, {}); }

 private:
  Bytes bytes_;
};

/// The data ended, or made no sense, before what was asked for was read.
class DecodeError : public std::runtime_error {
 public:
  DecodeError() : std::runtime_error("encoded data is cut short or malformed") {}
};

namespace detail {

/// Out of line, which keeps the readers small enough to inline.
[[noreturn, gnu::noinline, gnu::cold]] inline void throw_decode_error() { throw DecodeError(); }

}  // namespace detail

/// Reads what a ByteWriter wrote, in the same order.
class ByteReader {
 public:
  explicit ByteReader(ByteView bytes) : rest_(bytes) {}

  template <class Integer = std::uint64_t>
  Integer number() {
    if (!rest_.empty() && rest_[0] < std::byte{0x80}) return static_cast<Integer>(raw(1)[0]);
    if (rest_.size() > 1 && rest_[1] < std::byte{0x80}) {
      const ByteView pair = raw(2);
      return static_cast<Integer>((std::to_integer<unsigned>(pair[0]) & 0x7f) |
                                  std::to_integer<unsigned>(pair[1]) << 7);
    }
    std::uint64_t value = 0;
    const std::size_t limit = std::min<std::size_t>(rest_.size(), 10);
    for (std::size_t index = 0; index < limit; ++index) {
      const auto part = static_cast<std::uint64_t>(rest_[index]);
      value |= (part & 0x7f) << (7 * index);
      if (part >= 0x80) continue;
      rest_ = rest_.subspan(index + 1);
      return static_cast<Integer>(value);
    }
    detail::throw_decode_error();
  }

  std::vector<std::uint32_t> sorted() {
    const std::size_t count = number();
    if (count > rest_.size()) detail::throw_decode_error();
    std::vector<std::uint32_t> values(count);
    std::uint32_t previous = 0;
    for (std::uint32_t& value : values) value = previous += number<std::uint32_t>();
    return values;
  }

  template <class T>
  requires std::is_trivially_copyable_v<T> T plain() {
    T value;
    std::memcpy(&value, raw(sizeof(T)).data(), sizeof(T));
    return value;
  }

  ByteView blob() { return raw(number()); }
  std::string_view text() { return text_of(blob()); }

  ByteView raw(std::size_t size) {
    if (size > rest_.size()) detail::throw_decode_error();
    const ByteView taken = rest_.first(size);
    rest_ = rest_.subspan(size);
    return taken;
  }

  ByteView rest() const { return rest_; }
  bool done() const { return rest_.empty(); }

 private:
  ByteView rest_;
};

inline Bytes copy_of(ByteView bytes) { return {bytes.begin(), bytes.end()}; }

namespace detail {

/// The array that `bytes` is the memory image of.
template <class T>
std::vector<T> array_from(ByteView bytes) {
  std::vector<T> items(bytes.size() / sizeof(T));
  if (!items.empty()) std::memcpy(items.data(), bytes.data(), items.size() * sizeof(T));
  return items;
}

template <class T>
Bytes image_of(const std::vector<T>& items) {
  return copy_of(std::as_bytes(std::span(items)));
}

inline std::vector<Bytes> take_all(std::span<ByteWriter> writers) {
  std::vector<Bytes> buffers;
  for (ByteWriter& writer : writers) buffers.push_back(writer.take());
  return buffers;
}

}  // namespace detail
}  // namespace lockstep
