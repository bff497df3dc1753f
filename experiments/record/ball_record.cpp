#include "lockstep/experiments/record/ball_record.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

/// A block that so many layers of the search have read is kept, with an index.
constexpr int reads_before_keeping = 16;

struct EdgeBlock {
  std::uint64_t offset = 0;
  /// Of the ends of its edges.
  VertexId lowest = ~VertexId{0};
  VertexId highest = 0;
  int reads = 0;
  std::vector<WeightedEdge> by_source{};
  std::vector<WeightedEdge> by_target{};
};

/// Calls visit(edge) for each edge of the block with an end in the sorted `layer`, perhaps twice.
template <class Visit>
void for_each_edge_of_layer(const GraphRecord& record, EdgeBlock& block,
                            std::span<const VertexId> layer, const std::vector<bool>& is_in_layer,
                            Visit visit) {
  layer = {std::ranges::lower_bound(layer, block.lowest), layer.end()};
  layer = {layer.begin(), std::ranges::upper_bound(layer, block.highest)};
  if (layer.empty()) return;
  if (++block.reads <= reads_before_keeping) {
    std::uint64_t offset = block.offset;
    const std::vector<WeightedEdge> edges = record.block_at(offset);
    for (const WeightedEdge& edge : edges) {
      if (is_in_layer[edge.source] || is_in_layer[edge.target]) visit(edge);
    }
    if (block.reads < reads_before_keeping) return;
    block.by_source = block.by_target = edges;
    std::ranges::sort(block.by_target, {}, &WeightedEdge::target);
    return;
  }
  for (const VertexId vertex : layer) {
    for (const auto& [edges, end] : {std::pair(&block.by_source, &WeightedEdge::source),
                                     {&block.by_target, &WeightedEdge::target}}) {
      for (auto edge = std::ranges::lower_bound(*edges, vertex, {}, end);
           edge != edges->end() && (*edge).*end == vertex; ++edge)
        visit(*edge);
    }
  }
}

}  // namespace

StoredBall read_ball(const GraphRecord& record, VertexId centre, std::uint64_t radius) {
  std::vector<EdgeBlock> blocks;
  record.for_each_block([&](std::uint64_t offset, std::span<const WeightedEdge> edges) {
    EdgeBlock block{offset};
    for (const WeightedEdge& edge : edges) {
      block.lowest = std::min({block.lowest, edge.source, edge.target});
      block.highest = std::max({block.highest, edge.source, edge.target});
    }
    blocks.push_back(std::move(block));
  });

  const GraphShape& shape = record.header.shape;
  std::vector<bool> is_seen(shape.vertices);
  std::vector<bool> is_in_layer(shape.vertices);
  std::vector<std::pair<VertexId, std::uint32_t>> members;
  EdgePile edges;
  std::vector<VertexId> layer = {centre};
  is_seen[centre] = true;
  for (std::uint32_t hops = 0; hops <= radius && !layer.empty(); ++hops) {
    for (const VertexId vertex : layer) {
      members.emplace_back(vertex, hops);
      is_in_layer[vertex] = true;
    }
    std::vector<VertexId> next;
    for (EdgeBlock& block : blocks) {
      for_each_edge_of_layer(record, block, layer, is_in_layer, [&](const WeightedEdge& edge) {
        add_to(edges, edge);
        const VertexId other = is_in_layer[edge.source] ? edge.target : edge.source;
        if (!is_seen[other]) next.push_back(other);
        is_seen[other] = true;
      });
    }
    for (const VertexId vertex : layer) is_in_layer[vertex] = false;
    std::ranges::sort(next);
    layer = std::move(next);
  }

  std::ranges::sort(members);
  StoredBall ball;
  std::vector<VertexId> ids;
  for (const auto& [vertex, hops] : members) {
    ids.push_back(vertex);
    ball.hops.push_back(hops);
  }
  ball.shard =
      Shard({}, shape, Partition::of_some(shape.vertices, std::move(ids)), std::move(edges));
  return ball;
}

std::uint32_t stored_max_degree(const GraphRecord& record) {
  std::vector<std::uint32_t> degrees(record.header.shape.vertices + std::size_t{1});
  record.for_each_block([&](std::uint64_t /*offset*/, std::span<const WeightedEdge> edges) {
    for (const WeightedEdge& edge : edges) {
      ++degrees[edge.source];
      ++degrees[edge.target];
    }
  });
  return std::ranges::max(degrees);
}

}  // namespace lockstep::detail
