#pragma once

#include <atomic>

#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

/// A valid spanner, which tells a proof where it can stop and has no other bearing on its result.
/// So another thread may put a better one in its place at any moment.
class KnownSpanner {
 public:
  /// It must outlive this, as must a better one.
  KnownSpanner(const EdgeSet& spanner) : now_(&spanner) {}

  const EdgeSet& edges() const { return *now_; }
  void improve(const EdgeSet& better) { now_ = &better; }

  /// What the proof has shown so far. If the better spanner meets it, the rest can be given up.
  mutable std::atomic<double> proved = 0;

 private:
  std::atomic<const EdgeSet*> now_;
};

}  // namespace lockstep::detail
