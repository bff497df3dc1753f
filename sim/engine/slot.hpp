// Where a message lies between being sent and being read.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <vector>

#include "lockstep/support/bytes.hpp"

namespace lockstep::detail {

/// Tells a step's messages from older ones, so that slots seldom need clearing. A multiple of 16,
/// and never 0.
using Stamp = std::uint16_t;
inline constexpr std::uint32_t stamp_step = 16;

inline constexpr std::uint32_t inline_capacity = 8;
/// The size code of a longer message, whose word points to a ByteView in an Arena.
inline constexpr std::uint32_t spilled = 15;

/// What a slot holds: the message itself if it fits, and its size or `spilled`.
struct Slot {
  std::uint64_t word;
  std::uint32_t size_code;
};

inline ByteView slot_bytes(const std::uint64_t* word, std::uint32_t size_code) {
  if (size_code == spilled) return *reinterpret_cast<const ByteView*>(*word);
  return {reinterpret_cast<const std::byte*>(word), size_code};
}

/// Some slots. A tag is a stamp plus a size code. Tags lie apart from words so that looking for
/// mail touches little memory, and a round in which all ports have the same size need not look at
/// all.
struct Slots {
  std::uint64_t* words = nullptr;
  std::uint16_t* tags = nullptr;

  bool holds(std::size_t index, Stamp stamp) const { return size_code(index, stamp) < stamp_step; }
  /// At least `stamp_step` if the slot holds nothing with this stamp.
  std::uint32_t size_code(std::size_t index, Stamp stamp) const { return tags[index] ^ stamp; }
  ByteView bytes(std::size_t index) const {
    return slot_bytes(words + index, tags[index] % stamp_step);
  }

  void erase(std::size_t index) const { tags[index] = 0; }
  void write(std::size_t index, Slot slot, Stamp stamp) const {
    words[index] = slot.word;
    tags[index] = static_cast<std::uint16_t>(stamp | slot.size_code);
  }
};

/// Memory for one round's long messages, handed out by bumping a pointer.
class alignas(64) Arena {
 public:
  /// A lasting copy of `bytes`.
  ByteView copy(ByteView bytes);
  /// A slot for `bytes`, which must outlive it if they are too long to fit inside.
  Slot slot_for(ByteView bytes);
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

/// Empty slots that take no memory until they are written.
class SlotArray {
 public:
  explicit SlotArray(std::size_t count);
  Slots slots() const {
    return {static_cast<std::uint64_t*>(words_.get()), static_cast<std::uint16_t*>(tags_.get())};
  }
  void clear() { std::memset(tags_.get(), 0, count_ * sizeof(std::uint16_t)); }

 private:
  using Memory = std::unique_ptr<void, decltype(&std::free)>;
  static Memory allocate_zeroed(std::size_t size);

  std::size_t count_;
  Memory words_;
  Memory tags_;
};

}  // namespace lockstep::detail
