// Where a message lies between being sent and being read.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <vector>

#include "lockstep/sim/support/bytes.hpp"

namespace lockstep::detail {

/// Tells a step's messages from older ones, so that slots never need clearing. A multiple of 16.
using Stamp = std::uint32_t;
inline constexpr Stamp stamp_step = 16;

inline constexpr std::uint32_t inline_capacity = 8;
/// The size code of a longer message, whose slot points to a ByteView in an Arena.
inline constexpr std::uint32_t spilled = 15;

struct [[gnu::packed, gnu::aligned(4)]] Slot {
  std::uint64_t word;
  /// The stamp plus the size code.
  std::uint32_t tag;

  bool holds(Stamp stamp) const { return tag - stamp < stamp_step; }
  std::uint32_t size_code() const { return tag % stamp_step; }

  ByteView bytes() const {
    if (size_code() == spilled) return *reinterpret_cast<const ByteView*>(word);
    return {reinterpret_cast<const std::byte*>(this), size_code()};
  }
};

/// Memory for one round's long messages, handed out by bumping a pointer.
class Arena {
 public:
  /// A lasting copy of `bytes`.
  ByteView copy(ByteView bytes);
  /// A slot for `bytes`, which must outlive it if they are too long to fit inside.
  Slot slot_for(ByteView bytes, Stamp stamp);
  void reset();

 private:
  std::byte* allocate(std::size_t size);

  struct Free {
    void operator()(std::byte* block) const { ::operator delete(block); }
  };
  using Block = std::unique_ptr<std::byte, Free>;
  std::vector<Block> blocks_;
  std::vector<Block> oversized_;
  std::size_t blocks_used_ = 0;
  std::span<std::byte> room_;
};

/// Zeroed slots that take no memory until they are written.
class SlotArray {
 public:
  explicit SlotArray(std::size_t count);
  Slot* data() const { return slots_.get(); }
  Slot& operator[](std::size_t index) const { return data()[index]; }
  void clear() { std::memset(data(), 0, count_ * sizeof(Slot)); }

 private:
  std::size_t count_;
  std::unique_ptr<Slot, decltype(&std::free)> slots_;
};

}  // namespace lockstep::detail
