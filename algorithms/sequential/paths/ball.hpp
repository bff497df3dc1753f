// The labels and the queue of one shortest-path search, which its user drives. Clearing costs only
// what the last search reached. With unit lengths the queue is first in, first out.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "lockstep/algorithms/sequential/paths/subgraph.hpp"

namespace lockstep::detail {

class Ball {
 public:
  static constexpr double unreached = std::numeric_limits<double>::infinity();

  Ball(VertexId vertices, bool unit_lengths) : labels_(vertices), unit_lengths_(unit_lengths) {}

  void clear() {
    for (const VertexId vertex : members_) labels_[vertex] = {};
    members_.clear();
    heap_.clear();
    settled_ = 0;
  }

  void restart(VertexId centre) {
    clear();
    offer(centre, 0, no_edge);
  }

  /// Labels and queues `vertex`, unless it is already as near.
  void offer(VertexId vertex, double distance, EdgeIndex via) {
    Label& label = labels_[vertex];
    if (distance >= label.distance) return;
    if (label.distance == unreached) members_.push_back(vertex);
    label = {distance, via};
    if (unit_lengths_) return;
    heap_.emplace_back(distance, vertex);
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
  }

  /// Labels an unreached vertex, for a search that keeps its own queue.
  void label(VertexId vertex, double distance, EdgeIndex via) {
    members_.push_back(vertex);
    labels_[vertex] = {distance, via};
  }

  /// The distance of the nearest vertex not yet settled, or `unreached`.
  double radius() {
    if (unit_lengths_) return settled_ < members_.size() ? distance(members_[settled_]) : unreached;
    while (!heap_.empty() && heap_.front().first > distance(heap_.front().second)) pop();
    return heap_.empty() ? unreached : heap_.front().first;
  }

  /// Whether a vertex not yet settled is at most this far away.
  bool reaches_within(double limit) {
    const double nearest = radius();
    return nearest != unreached && nearest <= limit;
  }

  /// The vertex that the last call of `radius` or `reaches_within` found.
  VertexId nearest() const { return unit_lengths_ ? members_[settled_] : heap_.front().second; }
  /// Takes that vertex off the queue.
  VertexId settle() { return unit_lengths_ ? members_[settled_++] : pop(); }

  double distance(VertexId vertex) const { return labels_[vertex].distance; }
  EdgeIndex via(VertexId vertex) const { return labels_[vertex].via; }
  std::span<const VertexId> members() const { return members_; }

 private:
  struct Label {
    double distance = unreached;
    EdgeIndex via = no_edge;
  };

  VertexId pop() {
    std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
    const VertexId vertex = heap_.back().second;
    heap_.pop_back();
    return vertex;
  }

  std::vector<Label> labels_;
  std::vector<VertexId> members_;
  std::vector<std::pair<double, VertexId>> heap_;
  std::size_t settled_ = 0;
  bool unit_lengths_;
};

}  // namespace lockstep::detail
