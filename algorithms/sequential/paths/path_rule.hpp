// What makes a path short enough to stand in for an edge.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/graph.hpp"

namespace lockstep::detail {

struct PathRule {
  double stretch = 1;
  std::uint32_t hops = 0;
  bool unit_lengths = true;
  /// Whether searches by length use a Compass. They then find other paths, but no fewer.
  bool guided = false;
  /// Whether a search scales its lengths down where their sums could overflow.
  bool rescales = false;

  /// Every length counts as 1, whatever the weights.
  static PathRule by_hops(double stretch, std::uint32_t hop_limit) {
    return {stretch, static_cast<std::uint32_t>(std::min<double>(hop_limit, stretch)), true};
  }

  static PathRule of(const Graph& graph, const SpannerRequest& request, std::uint32_t hop_limit) {
    if (request.has_lengths(graph.shape())) {
      const double tolerance = request.search_tolerance;
      return {request.stretch * (1 + tolerance), hop_limit, false, false, tolerance > 0};
    }
    return by_hops(request.stretch, hop_limit);
  }

  /// Every short path counts, however many hops it has.
  static PathRule unlimited(const Graph& graph, const SpannerRequest& request) {
    PathRule rule = of(graph, request, graph.vertex_count());
    rule.guided = !rule.unit_lengths;
    return rule;
  }

  double length(const WeightedEdge& edge) const { return unit_lengths ? 1 : edge.weight; }

  static constexpr double huge_length = 0x1p800;
  /// The power of two by which a search for this edge multiplies all lengths.
  double scale_for(const WeightedEdge& edge) const {
    return rescales && edge.weight > huge_length ? 0x1p-200 : 1;
  }

  /// A path is short if its lengths, added up from the edge's source, come to at most this.
  double limit(const WeightedEdge& edge) const {
    if (unit_lengths) return hops;
    const double product = stretch * edge.weight;
    if (std::isnormal(product)) [[likely]] {
      return product;
    }
    // A sum that overflows must not pass, nor one that only a coarse rounding lets through.
    if (std::isinf(product)) return std::numeric_limits<double>::max();
    const bool rounded_up = product * 0x1p128 > stretch * (edge.weight * 0x1p128);
    return rounded_up ? std::nextafter(product, 0) : product;
  }

  /// No short path exceeds this, in whatever order its lengths are added and rounded.
  double loose_limit(const WeightedEdge& edge) const { return limit(edge) * (1 + 1e-9); }

  /// A search from one end need not go on from further out: no room is left for two more edges.
  double rim(const WeightedEdge& edge) const { return loose_limit(edge) - (unit_lengths ? 2 : 0); }
};

}  // namespace lockstep::detail
