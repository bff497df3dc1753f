#include "lockstep/sim/shard/spanning_forest.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <numeric>

#include "lockstep/support/exact_sum.hpp"

namespace lockstep::detail {
namespace {

/// Kruskal's algorithm, for edges that come lightest first.
class Forest {
 public:
  explicit Forest(VertexId vertices) : heights_(vertices), parents_(vertices) {
    std::iota(parents_.begin(), parents_.end(), 0U);
  }

  void offer(const WeightedEdge& edge) {
    if (parents_[edge.source] == parents_[edge.target]) return;
    boost::disjoint_sets sets(heights_.data(), parents_.data());
    const VertexId one = sets.find_set(edge.source);
    const VertexId other = sets.find_set(edge.target);
    if (one == other) return;
    sets.link(one, other);
    edges_.push_back(edge);
  }

  std::vector<WeightedEdge> take() { return std::move(edges_); }

 private:
  std::vector<std::uint8_t> heights_;
  std::vector<VertexId> parents_;
  std::vector<WeightedEdge> edges_;
};

std::vector<WeightedEdge> forest_of(std::vector<WeightedEdge> edges, const GraphShape& shape) {
  if (shape.weighted) std::ranges::sort(edges, {}, &WeightedEdge::weight);
  Forest forest(shape.vertices);
  for (const WeightedEdge& edge : edges) forest.offer(edge);
  return forest.take();
}

std::vector<WeightedEdge> own_forest(const Shard& shard) {
  const GraphShape& shape = shard.shape();
  std::vector<WeightedEdge> unsorted;
  Forest of_unit_weights(shape.weighted ? 0 : shape.vertices);
  for (const LocalIndex vertex : shard.vertices()) {
    shard.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
      shape.weighted ? unsorted.push_back(edge) : of_unit_weights.offer(edge);
    });
    // An edge that the forest of some edges leaves out is not needed with more.
    if (unsorted.size() > 4 * std::size_t{shape.vertices})
      unsorted = forest_of(std::move(unsorted), shape);
  }
  return shape.weighted ? forest_of(std::move(unsorted), shape) : of_unit_weights.take();
}

}  // namespace

double spanning_forest_weight(const Shard& shard) {
  const Communicator& ranks = shard.ranks();
  std::vector<WeightedEdge> forest = own_forest(shard);
  // Ranks merge in pairs, until the root has the whole.
  for (int gap = 1; gap < ranks.size(); gap *= 2) {
    if (ranks.rank() % (2 * gap) != 0) {
      ranks.send(ranks.rank() - gap, image_of(forest));
      forest.clear();
      break;
    }
    if (ranks.rank() + gap >= ranks.size()) continue;
    std::ranges::copy(array_from<WeightedEdge>(ranks.receive(ranks.rank() + gap)),
                      std::back_inserter(forest));
    forest = forest_of(std::move(forest), shard.shape());
  }
  ExactSum total;
  for (const WeightedEdge& edge : forest) total.add(edge.weight);
  ranks.sum(total.digits());
  return total.value();
}

}  // namespace lockstep::detail
