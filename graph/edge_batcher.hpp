#pragma once

#include <vector>

#include "lockstep/graph/edge_sink.hpp"

namespace lockstep::detail {

inline constexpr std::size_t edge_batch_size = std::size_t{1} << 15;

/// Gathers single edges into batches for a sink, which must outlive it.
class EdgeBatcher {
 public:
  explicit EdgeBatcher(const EdgeSink& sink) : sink_(sink) {}

  void add(VertexId source, VertexId target, double weight) {
    WeightedEdge& edge = batch_.emplace_back();
    edge.source = source;
    edge.target = target;
    edge.weight = weight;
    if (batch_.size() == edge_batch_size) flush();
  }

  void flush() {
    if (!batch_.empty()) sink_(batch_);
    batch_.clear();
  }

 private:
  const EdgeSink& sink_;
  std::vector<WeightedEdge> batch_;
};

}  // namespace lockstep::detail
