#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// Numbers some of a large graph's vertices from 0, in the order in which they come. It takes
/// memory for those alone, and is asked for each end of each edge, so it is one flat table.
class VertexNumbering {
 public:
  /// The vertex's number, which is the next one if it had none.
  VertexId add(VertexId id) {
    Entry& entry = table_[position(id)];
    if (entry.number != vacant) return entry.number;
    const auto number = static_cast<VertexId>(ids_.size());
    entry = {id, number};
    ids_.push_back(id);
    if (2 * ids_.size() > table_.size()) grow();
    return number;
  }

  /// Of a vertex that has been added.
  VertexId number_of(VertexId id) const { return table_[position(id)].number; }
  /// By number.
  std::span<const VertexId> ids() const { return ids_; }

 private:
  static constexpr VertexId vacant = ~VertexId{0};

  struct Entry {
    VertexId id = 0;
    VertexId number = vacant;
  };

  std::size_t position(VertexId id) const {
    const std::size_t mask = table_.size() - 1;
    std::size_t at = id * 0x9e3779b97f4a7c15U >> std::countl_zero(std::uint64_t{mask});
    while (table_[at].number != vacant && table_[at].id != id) at = (at + 1) & mask;
    return at;
  }

  void grow() {
    table_.assign(2 * table_.size(), Entry());
    for (VertexId number = 0; number < ids_.size(); ++number)
      table_[position(ids_[number])] = {ids_[number], number};
  }

  std::vector<Entry> table_ = std::vector<Entry>(16);
  std::vector<VertexId> ids_;
};

}  // namespace lockstep::detail
