#pragma once

#include <vector>

#include "lockstep/sim/graph/edge_sink.hpp"

namespace lockstep::detail {

/// Gathers single edges into batches for a sink, which must outlive it.
class EdgeBatcher {
 public:
  explicit EdgeBatcher(const EdgeSink& sink) : sink_(sink) {}

  void add(VertexId source, VertexId target, double weight) {
    WeightedEdge& edge = batch_[size_];
    edge.source = source;
    edge.target = target;
    edge.weight = weight;
    if (++size_ == batch_.size()) flush();
  }

  void flush() {
    if (size_ > 0) sink_(std::span(batch_).first(size_));
    size_ = 0;
  }

 private:
  const EdgeSink& sink_;
  std::vector<WeightedEdge> batch_ = std::vector<WeightedEdge>(std::size_t{1} << 14);
  std::size_t size_ = 0;
};

}  // namespace lockstep::detail
