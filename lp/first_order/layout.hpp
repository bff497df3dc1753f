// A part laid out for vector code: one demand to a lane, so no sum ever crosses lanes and the
// width of the processor's vectors cannot change a result.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "lockstep/lp/core/covering.hpp"
#include "lockstep/lp/core/team.hpp"

namespace lockstep::lp::detail {

inline constexpr std::size_t block_lanes = 16;

/// An edge's position: block * block_lanes + lane. Signed, as gather instructions want it.
using Slot = std::int32_t;

/// A value for both edges of one path in every lane.
template <class T>
struct alignas(64) Row {
  std::array<T, block_lanes> first;
  std::array<T, block_lanes> second;
};

/// Demands with about equally many paths. Row i holds the i-th path of each.
struct Block {
  std::size_t first_row = 0;
  std::uint32_t rows = 0;
  /// The largest need, less one: how many flows a cover can leave out.
  std::uint32_t faults = 0;
};

/// The numbers first .. last - 1, for a range-based loop.
struct Indices {
  struct Iterator {
    std::size_t index;
    std::size_t operator*() const { return index; }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  Iterator begin() const { return {first}; }
  Iterator end() const { return {last}; }

  std::size_t first;
  std::size_t last;
};

struct Layout {
  /// Throws std::length_error if the edges are too many for a Slot.
  Layout(const Covering& covering, Team& team);

  std::size_t slots() const { return blocks.size() * block_lanes; }

  /// After the slots come stand-ins for bought edges and for the paths that pad a block. Each lane
  /// has its own, so that sums into them do not wait for one another.
  std::size_t bought_slot(std::size_t lane) const { return slots() + lane; }
  std::size_t padding_slot(std::size_t lane) const { return slots() + block_lanes + lane; }
  std::size_t slots_and_stand_ins() const { return slots() + 2 * block_lanes; }

  /// Slices are runs of blocks that keep their own sums: the tasks of a loop over paths. The
  /// problem alone decides them, so the number of threads cannot change the order of a sum.
  std::size_t slices() const { return first_block.size() - 1; }
  Indices blocks_of(std::size_t slice) const {
    return {first_block[slice], first_block[slice + 1]};
  }

  /// Stripes are runs of slots: the tasks of a loop over edges.
  static constexpr std::size_t stripe_slots = 512 * block_lanes;
  std::size_t stripes() const { return (slots() + stripe_slots - 1) / stripe_slots; }
  Indices slots_of(std::size_t stripe) const {
    return {stripe * stripe_slots, std::min(slots(), (stripe + 1) * stripe_slots)};
  }

  std::vector<Block> blocks;
  /// By slice, and one more.
  std::vector<std::size_t> first_block;
  /// By slot. The last block may have more slots than edges.
  std::vector<EdgeId> edge_at;
  /// By slot, as the kernel reads them. A slot with no demand needs one path and has none.
  std::vector<float> need;
  std::vector<float> path_count;
  std::size_t most_rows = 0;
  BulkVector<Row<Slot>> rows;
};

}  // namespace lockstep::lp::detail
