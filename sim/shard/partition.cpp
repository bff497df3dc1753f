#include "lockstep/sim/shard/partition.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "lockstep/support/hash.hpp"

namespace lockstep {

Partition Partition::block(VertexId vertices, int ranks) {
  Partition partition;
  partition.vertices_ = vertices;
  partition.ranks_ = ranks;
  for (int rank = 0; rank <= ranks; ++rank) {
    partition.block_starts_.push_back(static_cast<VertexId>(1ULL * vertices * rank / ranks));
  }
  return partition;
}

Partition Partition::hashed(VertexId vertices, int ranks) {
  std::vector<int> owners(vertices);
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    owners[vertex] = static_cast<int>(detail::mix(vertex, 0) % ranks);
  }
  return from_owners(owners, ranks);
}

Partition Partition::from_owners(const std::vector<int>& owners, int ranks) {
  std::vector<std::uint32_t> counts(ranks);
  std::vector<Place> places;
  places.reserve(owners.size());
  for (const int rank : owners) places.push_back({rank, LocalIndex{counts.at(rank)++}});
  Partition partition;
  partition.vertices_ = static_cast<VertexId>(owners.size());
  partition.ranks_ = ranks;
  partition.places_ = std::make_shared<const std::vector<Place>>(std::move(places));
  return partition;
}

Partition Partition::of_some(VertexId vertices, std::vector<VertexId> owned) {
  Partition partition = block(vertices, 1);
  partition.some_ = std::make_shared<const std::vector<VertexId>>(std::move(owned));
  return partition;
}

LocalIndex Partition::index_among_some(VertexId vertex) const {
  const auto found = std::ranges::lower_bound(*some_, vertex);
  if (found == some_->end() || *found != vertex) {
    throw std::runtime_error(
        "the algorithm's observer asks for a vertex outside the cone; replay without --cone");
  }
  return LocalIndex{static_cast<std::uint32_t>(found - some_->begin())};
}

bool Partition::is_among_some(VertexId vertex) const {
  return std::ranges::binary_search(*some_, vertex);
}

std::vector<VertexId> Partition::vertices_of(int rank) const {
  if (some_) return *some_;
  std::vector<VertexId> vertices;
  if (places_) {
    for (VertexId vertex = 0; vertex < vertices_; ++vertex) {
      if (owns(rank, vertex)) vertices.push_back(vertex);
    }
  } else {
    vertices.resize(block_starts_[rank + 1] - block_starts_[rank]);
    std::iota(vertices.begin(), vertices.end(), block_starts_[rank]);
  }
  return vertices;
}

}  // namespace lockstep
