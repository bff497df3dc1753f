#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace lockstep::detail {

/// Bytes that come a block at a time: from a file, or unpacked from another stream.
class ByteStream {
 public:
  static constexpr std::size_t block_bytes = std::size_t{1} << 16;

  ByteStream() = default;
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  virtual ~ByteStream() = default;

  /// The next block, which is full unless it is the last, and empty after that. It stays next.
  std::string_view peek() {
    if (!peeked_) {
      block_.resize(block_bytes);
      std::size_t size = 0;
      while (size < block_bytes && !ended_) {
        const std::size_t count = read_some(block_.data() + size, block_bytes - size);
        size += count;
        ended_ = count == 0;
      }
      block_.resize(size);
      peeked_ = true;
    }
    return block_;
  }

  /// Consumes the next block. The view lasts until the next call.
  std::string_view take() {
    const std::string_view block = peek();
    peeked_ = false;
    return block;
  }

 protected:
  /// Returns 0 only at the end.
  virtual std::size_t read_some(char* out, std::size_t most) = 0;
  void start_anew() { peeked_ = ended_ = false; }

 private:
  std::string block_;
  bool peeked_ = false;
  bool ended_ = false;
};

}  // namespace lockstep::detail
