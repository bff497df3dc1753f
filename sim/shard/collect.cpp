#include "lockstep/sim/shard/collect.hpp"

#include <algorithm>
#include <bit>

#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep {
namespace {

constexpr std::uint64_t items_per_window = 1 << 20;

}  // namespace

void stream_by_vertex(const Shard& shard, const std::function<void(LocalIndex, ByteWriter&)>& write,
                      const std::function<void(VertexId, ByteReader&)>& read) {
  const std::uint64_t vertices = shard.shape().vertices;
  const std::uint64_t windows = 1 + (vertices + shard.edge_count()) / items_per_window;
  std::uint32_t next_local = 0;
  for (std::uint64_t window = 0; window < windows; ++window) {
    const auto begin = static_cast<VertexId>(vertices * window / windows);
    const auto end = static_cast<VertexId>(vertices * (window + 1) / windows);
    ByteWriter writer;
    for (; next_local < shard.local_count() && shard.ids()[next_local] < end; ++next_local) {
      write(LocalIndex{next_local}, writer);
    }
    const std::vector<Bytes> parts = shard.ranks().gather(writer.take());
    shard.ranks().on_root([&] {
      std::vector<ByteReader> readers(parts.begin(), parts.end());
      for (VertexId vertex = begin; vertex < end; ++vertex) {
        read(vertex, readers[shard.partition().owner(vertex)]);
      }
    });
  }
}

void stream_edges(const Shard& shard, const EdgeSink& sink) {
  const bool weighted = shard.shape().weighted;
  std::vector<WeightedEdge> edges;
  stream_by_vertex(
      shard,
      [&](LocalIndex vertex, ByteWriter& writer) {
        // Gaps are at least 1, which leaves 0 to end the list.
        std::uint64_t previous = 0;
        shard.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) {
          writer.number(edge.target + 1ULL - std::exchange(previous, edge.target + 1ULL));
          if (weighted) writer.plain(edge.weight);
        });
        writer.number(0);
      },
      [&](VertexId source, ByteReader& reader) {
        edges.clear();
        std::uint64_t position = 0;
        while (const std::uint64_t gap = reader.number()) {
          position += gap;
          edges.push_back(
              {source, static_cast<VertexId>(position - 1), weighted ? reader.plain<double>() : 1});
        }
        if (!edges.empty()) sink(edges);
      });
}

Graph gather_graph(const Shard& shard) {
  std::vector<WeightedEdge> edges;
  shard.ranks().on_root([&] { edges.reserve(shard.edge_count()); });
  stream_edges(shard, [&](auto batch) { edges.insert(edges.end(), batch.begin(), batch.end()); });
  return {shard.shape(), std::move(edges)};
}

Graph replicate_graph(const Shard& shard) {
  Graph graph = gather_graph(shard);
  if (shard.ranks().size() == 1) return graph;
  const Bytes image = shard.ranks().broadcast(copy_of(std::as_bytes(graph.edges())));
  if (shard.ranks().is_root()) return graph;
  return {shard.shape(), detail::array_from<WeightedEdge>(image)};
}

double total_weight(const Shard& shard) {
  if (!shard.shape().weighted) return static_cast<double>(shard.edge_count());
  detail::ExactSum total;
  for (const LocalIndex vertex : shard.vertices()) {
    shard.for_each_edge_from(vertex, [&](const auto& edge, Port) { total.add(edge.weight); });
  }
  shard.ranks().sum(total.digits());
  return total.value();
}

std::uint32_t max_degree(const Shard& shard) {
  std::uint32_t largest = 0;
  for (const LocalIndex vertex : shard.vertices()) {
    largest = std::max(largest, shard.degree(vertex));
  }
  return static_cast<std::uint32_t>(shard.ranks().max(largest));
}

void detail::GraphDigest::add(const WeightedEdge& edge) {
  sum += mix(mix(edge.source, edge.target), std::bit_cast<std::uint64_t>(edge.weight));
}

std::uint64_t detail::GraphDigest::value(const GraphShape& shape) const {
  return hash64(ByteWriter().number(shape.vertices).plain(shape.directed).plain(shape.weighted),
                sum);
}

std::uint64_t graph_digest(const Shard& shard) {
  detail::GraphDigest digest;
  for (const LocalIndex vertex : shard.vertices()) {
    shard.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) { digest.add(edge); });
  }
  digest.sum = shard.ranks().sum(digest.sum);
  return digest.value(shard.shape());
}

PartitionQuality partition_quality(const Shard& shard) {
  const Communicator& ranks = shard.ranks();
  const auto neighbours = shard.all_neighbours();
  const std::uint64_t cut_ports = ranks.sum(
      std::ranges::count_if(neighbours, [&](VertexId vertex) { return !shard.owns(vertex); }));
  const std::uint64_t ports = ranks.sum(neighbours.size());
  const std::uint64_t heaviest = ranks.max(neighbours.size() + shard.local_count());
  const auto ratio = [](std::uint64_t part, std::uint64_t whole, double if_empty) {
    return whole == 0 ? if_empty : static_cast<double>(part) / static_cast<double>(whole);
  };
  return {cut_ports / 2, ratio(cut_ports, ports, 0),
          ratio(heaviest * ranks.size(), ports + shard.shape().vertices, 1)};
}

std::optional<Edge> detail::first_missing_edge(const Shard& graph, const Shard& other) {
  std::uint64_t flipped = 0;
  for (const LocalIndex vertex : graph.vertices()) {
    for_each_missing_edge(graph, other, vertex, [&](const WeightedEdge& edge) {
      flipped = std::max(flipped, ~(std::uint64_t{edge.source} << 32 | edge.target));
    });
  }
  flipped = graph.ranks().max(flipped);
  if (flipped == 0) return std::nullopt;
  return Edge{static_cast<VertexId>(~flipped >> 32), static_cast<VertexId>(~flipped)};
}

}  // namespace lockstep
