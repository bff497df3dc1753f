#include "lockstep/graph/io/points/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/pending/disjoint_sets.hpp>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

namespace geometry = boost::geometry;

/// Beyond this many, a caller that can do without a list of all pairs gets none.
constexpr VertexId many_points = 2000;
/// The list takes about 60 bytes for each pair, and even without it each pair is looked at.
constexpr VertexId most_listed_points = 10'000;
constexpr VertexId most_unlisted_points = 100'000;
constexpr double most_candidates = 2e8;

using Spot = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Indexed = std::pair<Spot, VertexId>;
using Tree = geometry::index::rtree<Indexed, geometry::index::quadratic<16>>;

Spot spot_of(const Place& place, double shift = 0) {
  return {place[0] + shift, place[1] + shift, place[2] + shift};
}

/// The tree breaks ties as it likes, so it is asked only how far to look.
std::vector<VertexId> nearest_to(VertexId vertex, std::uint32_t count,
                                 std::span<const Place> places, const Tree& tree) {
  const Place& centre = places[vertex];
  std::vector<Indexed> found;
  tree.query(geometry::index::nearest(spot_of(centre), count + 1), std::back_inserter(found));
  double reach = 0;
  for (const auto& [spot, other] : found) {
    reach = std::max(reach, 1.001 * straight_distance(centre, places[other]));
  }
  const geometry::model::box<Spot> around(spot_of(centre, -reach), spot_of(centre, reach));
  tree.query(geometry::index::intersects(around), std::back_inserter(found));

  std::vector<std::pair<double, VertexId>> ranked;
  for (const auto& [spot, other] : found) {
    if (other != vertex) ranked.emplace_back(straight_distance(centre, places[other]), other);
  }
  std::ranges::sort(ranked);
  ranked.erase(std::unique(ranked.begin(), ranked.end()), ranked.end());
  std::vector<VertexId> nearest(std::min<std::size_t>(count, ranked.size()));
  for (std::size_t rank = 0; rank < nearest.size(); ++rank) nearest[rank] = ranked[rank].second;
  return nearest;
}

std::vector<Edge> edges_to_nearest(std::span<const Place> places, std::uint32_t count) {
  std::vector<Indexed> spots;
  for (VertexId vertex = 0; vertex < places.size(); ++vertex) {
    spots.emplace_back(spot_of(places[vertex]), vertex);
  }
  const Tree tree(spots);
  std::vector<Edge> edges;
  for (VertexId vertex = 0; vertex < places.size(); ++vertex) {
    for (const VertexId other : nearest_to(vertex, count, places, tree)) {
      edges.push_back({std::min(vertex, other), std::max(vertex, other)});
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

}  // namespace

Candidates join_points(std::span<const Place> places, const GraphSource& source,
                       const std::function<void(VertexId, VertexId)>& join) {
  const auto points = static_cast<VertexId>(places.size());
  std::uint32_t count = source.neighbours;
  if (count == 0 && points > many_points) count = source.neighbours_if_many;
  if (count == 0) {
    if (points > (source.may_leave_pairs_unlisted ? most_unlisted_points : most_listed_points)) {
      throw InputError(fmt::format(
          "{}: {} points have too many pairs: the limit is {} points, or {} for auto, greedy and "
          "verify with undirected lengths; --set neighbours=24 joins each point only to its 24 "
          "nearest, and all results are then about that graph",
          source.spec, fmt::group_digits(points), fmt::group_digits(most_listed_points),
          fmt::group_digits(most_unlisted_points)));
    }
    if (source.may_leave_pairs_unlisted && points > many_points) return {.are_unlisted = true};
    count = points;
  }
  if (static_cast<double>(points) * std::min(count, points / 2) > most_candidates) {
    throw InputError(fmt::format(
        "{}: {} points with {} neighbours each have more than {} edges; lower neighbours",
        source.spec, points, count, most_candidates));
  }
  if (count + std::uint64_t{1} >= points) {
    for (VertexId one = 0; one < points; ++one) {
      for (VertexId other = one + 1; other < points; ++other) join(one, other);
    }
    return {};
  }

  boost::disjoint_sets_with_storage<> sets(points);
  VertexId parts = points;
  for (const auto [one, other] : edges_to_nearest(places, count)) {
    join(one, other);
    if (sets.find_set(std::size_t{one}) != sets.find_set(std::size_t{other})) --parts;
    sets.union_set(std::size_t{one}, std::size_t{other});
  }
  Candidates candidates{fmt::format("each point's {} nearest neighbours", count)};
  if (parts > 1) {
    candidates.warning =
        fmt::format("the edges to {} leave the points in {} parts; raise neighbours to join them",
                    candidates.description, parts);
  }
  return candidates;
}

}  // namespace lockstep::detail
