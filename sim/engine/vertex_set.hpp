#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

/// A set of IDs for use within one step. It borrows the thread's bitmap and leaves it empty, so
/// nothing passes from node to node, and a step may have only one at a time.
class VertexSet {
 public:
  VertexSet() : bits_(thread_bits()), members_(thread_members()) {}
  VertexSet(const VertexSet&) = delete;
  VertexSet& operator=(const VertexSet&) = delete;
  ~VertexSet() {
    for (const VertexId vertex : members_) bits_[vertex / 64] = 0;
    members_.clear();
  }

  bool contains(VertexId vertex) const {
    return vertex / 64 < bits_.size() && (bits_[vertex / 64] >> (vertex % 64) & 1) != 0;
  }

  void insert(VertexId vertex) {
    if (contains(vertex)) return;
    if (vertex / 64 >= bits_.size()) {
      thread_bits().resize(vertex / 64 + 1);
      bits_ = thread_bits();
    }
    members_.push_back(vertex);
    bits_[vertex / 64] |= std::uint64_t{1} << (vertex % 64);
  }

  /// In the order of insertion.
  const std::vector<VertexId>& members() const { return members_; }

 private:
  static std::vector<std::uint64_t>& thread_bits() {
    thread_local std::vector<std::uint64_t> bits;
    return bits;
  }

  static std::vector<VertexId>& thread_members() {
    thread_local std::vector<VertexId> members;
    return members;
  }

  /// A view, which can stay in registers.
  std::span<std::uint64_t> bits_;
  std::vector<VertexId>& members_;
};

}  // namespace lockstep
