#include "lockstep/algorithms/spanners/auto/bands.hpp"

#include <algorithm>
#include <array>

#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/graph/adjacency.hpp"

namespace lockstep::detail {
namespace {

constexpr std::uint64_t least_band_edges = 20'000;
constexpr std::uint64_t most_bands = 64;
/// In hop limits: a band's least width, and how far a seam reaches to either side.
constexpr std::int64_t least_band_width = 12;
constexpr std::int64_t seam_reach = 2;
constexpr std::int64_t beyond_all_layers = std::int64_t{1} << 40;

Bytes search_band(ByteView input, unsigned /*threads*/) {
  ByteReader reader(input);
  const SpannerRequest request = read_request(reader);
  const auto hop_limit = reader.number<std::uint32_t>();
  const auto effort = reader.plain<double>();
  const std::uint64_t seed = reader.number();
  const GraphShape shape{reader.number<VertexId>(), reader.plain<bool>(), reader.plain<bool>()};
  std::vector<WeightedEdge> edges;
  EdgeSet kept;
  EdgeSet changeable;
  while (!reader.done()) {
    edges.push_back(reader.plain<WeightedEdge>());
    kept.push_back(reader.plain<bool>());
    changeable.push_back(reader.plain<bool>());
  }
  const Graph band(shape, std::move(edges));
  ByteWriter result;
  for (const bool stays : local_search({band, request, hop_limit, kept, changeable}, effort, seed))
    result.plain(stays);
  return result.take();
}

const JobKind band_job("band-search", search_band);

}  // namespace

Bands::Bands(const Graph& graph, std::uint32_t hop_limit) {
  if (graph.edge_count() < 2 * least_band_edges) return;
  const Adjacency edges_at(graph, Adjacency::Side::both);
  layers_.assign(graph.vertex_count(), -1);
  layers_[0] = 0;
  std::vector<VertexId> order = {0};
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Adjacency::Entry& entry : edges_at[order[next]]) {
      if (layers_[entry.neighbour] >= 0) continue;
      layers_[entry.neighbour] = layers_[order[next]] + 1;
      order.push_back(entry.neighbour);
    }
  }

  const std::uint64_t ends_a_band = 2 * std::max(least_band_edges, graph.edge_count() / most_bands);
  const std::int64_t width = least_band_width * hop_limit;
  std::uint64_t ends = 0;
  std::int64_t layer = 0;
  for (const VertexId vertex : order) {
    const bool begins_layer = std::exchange(layer, layers_[vertex]) != layers_[vertex];
    const std::int64_t first = cuts_.empty() ? 0 : cuts_.back();
    if (begins_layer && ends >= ends_a_band && layer - first >= width &&
        layer + width <= layers_[order.back()]) {
      cuts_.push_back(layer);
      ends = 0;
    }
    ends += edges_at[vertex].size();
  }
}

std::vector<EdgeIndex> Bands::edges_in(const Graph& graph, Range range) const {
  std::vector<EdgeIndex> inside;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    const auto [low, high] =
        std::minmax(layers_[graph.edge(edge).source], layers_[graph.edge(edge).target]);
    if (low >= range.first && high < range.end) inside.push_back(edge);
  }
  return inside;
}

Bytes Bands::job_input(const Improvement& spanner, Range range, double effort,
                       std::uint64_t seed) const {
  const Graph& graph = spanner.graph;
  ByteWriter input;
  write_request(spanner.request, input);
  input.number(spanner.hop_limit).plain(effort).number(seed);
  input.number(graph.vertex_count()).plain(graph.directed()).plain(graph.weighted());
  for (const EdgeIndex edge : edges_in(graph, range)) {
    const std::int64_t both = layers_[graph.edge(edge).source] + layers_[graph.edge(edge).target];
    // The fewest hops from one end to the other by way of a vertex outside.
    const std::int64_t detour = std::min(both - 2 * (range.first - 1), 2 * range.end - both);
    input.plain(graph.edge(edge)).plain<bool>(spanner.kept[edge]).plain(detour > spanner.hop_limit);
  }
  return input.take();
}

Protocol<EdgeSet> Bands::search(Node& node, Improvement spanner, double effort,
                                std::uint64_t seed) const {
  std::array<std::vector<Range>, 2> passes;
  std::vector<Range>& bands = passes[0];
  std::vector<Range>& seams = passes[1];
  bands.push_back({-beyond_all_layers, beyond_all_layers});
  for (const std::int64_t cut : cuts_) {
    bands.back().end = cut;
    bands.push_back({cut, beyond_all_layers});
    seams.push_back({cut - seam_reach * spanner.hop_limit, cut + seam_reach * spanner.hop_limit});
  }
  for (const std::vector<Range>& ranges : passes) {
    std::vector<JobTicket> tickets;
    tickets.reserve(ranges.size());
    for (const Range range : ranges)
      tickets.push_back(node.submit(band_job, job_input(spanner, range, effort, seed)));
    co_await EndStep();
    for (std::size_t index = 0; index < ranges.size(); ++index) {
      ByteReader result(node.result(tickets[index]));
      for (const EdgeIndex edge : edges_in(spanner.graph, ranges[index]))
        spanner.kept[edge] = result.plain<bool>();
    }
  }
  co_return std::move(spanner.kept);
}

}  // namespace lockstep::detail
