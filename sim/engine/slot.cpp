#include "lockstep/sim/engine/slot.hpp"

#include <algorithm>
#include <new>

#include "lockstep/support/huge_pages.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t arena_block_size = std::size_t{1} << 18;

}  // namespace

std::byte* Arena::allocate(std::size_t size) {
  const auto new_block = [](std::size_t bytes) {
    return Block(static_cast<std::byte*>(::operator new(bytes)));
  };
  size = (size + alignof(ByteView) - 1) & -alignof(ByteView);
  if (size > arena_block_size / 8) return oversized_.emplace_back(new_block(size)).get();
  if (size > room_.size()) {
    if (blocks_used_ == blocks_.size()) blocks_.push_back(new_block(arena_block_size));
    room_ = {blocks_[blocks_used_++].get(), arena_block_size};
  }
  return std::exchange(room_, room_.subspan(size)).data();
}

ByteView Arena::copy(ByteView bytes) {
  if (bytes.empty()) return {};
  std::byte* lasting = allocate(bytes.size());
  std::memcpy(lasting, bytes.data(), bytes.size());
  return {lasting, bytes.size()};
}

Slot Arena::slot_for(ByteView bytes) {
  if (bytes.size() > inline_capacity) {
    const auto* view = new (allocate(sizeof(ByteView))) ByteView(bytes);
    return {reinterpret_cast<std::uint64_t>(view), spilled};
  }
  // Sizes are unpredictable, so the word is made of pieces that may overlap, and not in a loop.
  const auto size = static_cast<std::uint32_t>(bytes.size());
  const auto piece = [&]<class Piece>(Piece value, std::uint32_t offset) {
    std::memcpy(&value, bytes.data() + offset, sizeof value);
    return std::uint64_t{value} << (8 * offset);
  };
  if (size >= 4) return {piece(0U, 0) | piece(0U, size - 4), size};
  if (size == 0) return {0, 0};
  constexpr std::uint8_t byte = 0;
  return {piece(byte, 0) | piece(byte, size / 2) | piece(byte, size - 1), size};
}

void Arena::reset() {
  // Blocks that the last round did not need go back, so that one busy round is not paid for twice.
  blocks_.resize(std::min(blocks_.size(), std::max<std::size_t>(blocks_used_, 1)));
  oversized_.clear();
  blocks_used_ = 0;
  room_ = {};
}

SlotArray::SlotArray(std::size_t count)
    : count_(count),
      words_(allocate_zeroed(count * sizeof(std::uint64_t))),
      tags_(allocate_zeroed(count * sizeof(std::uint16_t))) {}

SlotArray::Memory SlotArray::allocate_zeroed(std::size_t size) {
  Memory memory(std::calloc(size + 1, 1), &std::free);
  if (!memory) throw std::bad_alloc();
  prefer_huge_pages(memory.get(), size);
  return memory;
}

}  // namespace lockstep::detail
