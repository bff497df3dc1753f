// Where every two vertices are joined, most pairs need no search of their own. A fan at u is r + 1
// paths that share only u. Say that each ends at some w which is nearer to v than u is, and that
//
//   (its length) + stretch |wv| <= stretch |uv|.
//
// One path survives r faults, and goes on to v if the shorter pair (w, v) is satisfied. So by
// induction on length, (u, v) is. One fan of a few hops settles a whole sector of far vertices.
#pragma once

#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/pair_lengths.hpp"

namespace lockstep::detail {

class FanFinder {
 public:
  /// The edges from the demand's source on.
  using Path = std::vector<EdgeIndex>;

  explicit FanFinder(const PairLengths& lengths);

  /// `count` such paths, which may also share the demand's target as their end; or nothing. It can
  /// miss them. The result lasts until the next call.
  std::span<const Path> find(const Subgraph& spanner, const WeightedEdge& demand, double stretch,
                             std::size_t count);

 private:
  bool find_path(const Subgraph& spanner, const WeightedEdge& demand, double stretch, double haste);

  const PairLengths& lengths_;
  Ball ball_;
  std::vector<std::pair<double, VertexId>> promising_;
  std::vector<bool> is_taken_;
  std::vector<VertexId> taken_;
  std::vector<Path> paths_;
};

/// The fans of a spanner that only grows.
class Fans {
 public:
  Fans(PairLengths lengths, const SpannerRequest& request);
  Fans(const Fans&) = delete;
  Fans& operator=(const Fans&) = delete;

  const PairLengths& lengths() const { return lengths_; }
  /// Whether a fan that is known settles the demand. Threads may ask of different sources at once.
  bool cover(const WeightedEdge& demand);
  /// The same, or else looks for a new one. False leaves the demand open.
  bool settle(const Subgraph& spanner, const WeightedEdge& demand);
  /// The demands for which `settle` found no fan that stops short of the target.
  const std::vector<WeightedEdge>& tight_demands() const { return tight_; }

 private:
  struct Spoke {
    VertexId end = 0;
    double length = 0;
  };

  PairLengths lengths_;
  double stretch_;
  std::size_t spokes_a_fan_;
  FanFinder finder_;
  /// By vertex: its fans one after another, the last one used first.
  std::vector<std::vector<Spoke>> spokes_;
  std::vector<WeightedEdge> tight_;
};

}  // namespace lockstep::detail
