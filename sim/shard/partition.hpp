#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lockstep/graph/graph.hpp"
#include "lockstep/support/index.hpp"

namespace lockstep {

/// A vertex's position among those of its rank, which are in ID order.
enum class LocalIndex : std::uint32_t {};

enum class PartitionMethod : std::uint8_t { block, hash, metis };

/// Which rank simulates which vertex. It affects speed and memory, never a result.
class Partition {
 public:
  Partition() = default;

  /// Equal ranges of IDs. The only kind that needs no table of all vertices.
  static Partition block(VertexId vertices, int ranks);
  static Partition hashed(VertexId vertices, int ranks);
  static Partition from_owners(const std::vector<int>& owners, int ranks);

  /// One rank that owns only these vertices, which must be in order. It is still named as the
  /// others' owner, there being no other.
  static Partition of_some(VertexId vertices, std::vector<VertexId> owned);
  bool is_whole() const { return !some_; }

  int owner(VertexId vertex) const {
    if (places_) return (*places_)[vertex].rank;
    return ranks_ == 1 ? 0 : static_cast<int>(((vertex + 1ULL) * ranks_ - 1) / vertices_);
  }

  /// The index of `vertex`, which `rank` must own.
  LocalIndex local_index(VertexId vertex, int rank) const {
    if (some_) [[unlikely]] {
      return index_among_some(vertex);
    }
    return places_ ? (*places_)[vertex].index : LocalIndex{vertex - block_starts_[rank]};
  }

  bool owns(int rank, VertexId vertex) const {
    if (some_) [[unlikely]] {
      return is_among_some(vertex);
    }
    if (places_) return (*places_)[vertex].rank == rank;
    return vertex >= block_starts_[rank] && vertex < block_starts_[rank + 1];
  }

  std::vector<VertexId> vertices_of(int rank) const;

 private:
  struct Place {
    int rank;
    LocalIndex index;
  };

  LocalIndex index_among_some(VertexId vertex) const;
  bool is_among_some(VertexId vertex) const;

  std::shared_ptr<const std::vector<VertexId>> some_;
  VertexId vertices_ = 0;
  int ranks_ = 1;
  std::vector<VertexId> block_starts_;
  std::shared_ptr<const std::vector<Place>> places_;
};

namespace detail {

/// Owners that METIS finds for a small cut, with the ports shared evenly.
std::vector<int> metis_owners(const Graph& graph, int ranks);

}  // namespace detail
}  // namespace lockstep
