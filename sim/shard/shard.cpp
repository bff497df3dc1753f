#include "lockstep/sim/shard/shard.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "lockstep/support/error.hpp"
#include "lockstep/support/huge_pages.hpp"

namespace lockstep {
namespace {

/// How many edges a rank sends on at once. It bounds the memory that routing adds.
constexpr std::size_t routing_batch = std::size_t{1} << 18;

/// Writes all over a large array miss the cache, so detailed ends first go to a block of vertices.
constexpr std::size_t block_vertices = 4096;

/// An edge seen from one end, in a graph with directions or weights.
struct DetailedEnd {
  VertexId neighbour;
  Arc arc;
  /// Its own vertex's, among those of a block.
  std::uint16_t place;
  double weight;
  friend auto operator<=>(const DetailedEnd&, const DetailedEnd&) = default;
};

/// Brings each edge to the owners of its two ends.
EdgePile route_to_owners(const Communicator& ranks, const Partition& partition, EdgePile edges) {
  if (ranks.size() == 1) return edges;
  EdgePile arrived;
  while (ranks.max(edges.size()) > 0) {
    std::vector<ByteWriter> writers(ranks.size());
    const auto route = [&](const WeightedEdge& edge, int owner) {
      if (owner == ranks.rank()) {
        add_to(arrived, edge);
      } else {
        writers[owner].plain(edge);
      }
    };
    for (std::size_t taken = 0; taken < routing_batch && !edges.empty(); edges.pop_front()) {
      taken += edges.front().size();
      for (const WeightedEdge& edge : edges.front()) {
        const int source_owner = partition.owner(edge.source);
        route(edge, source_owner);
        if (!partition.owns(source_owner, edge.target)) route(edge, partition.owner(edge.target));
      }
    }
    for (const Bytes& batch : ranks.all_to_all(detail::take_all(writers))) {
      for (ByteReader reader(batch); !reader.done();) add_to(arrived, reader.plain<WeightedEdge>());
    }
  }
  return arrived;
}

/// Adds a vertex's sorted ends as ports. Of equal arcs the first, which is the lightest, stays.
void append_ports(std::span<const DetailedEnd> ends, const GraphShape& shape,
                  std::vector<VertexId>& neighbours, detail::PortTable& ports) {
  for (std::size_t index = 0; index < ends.size(); ++index) {
    const DetailedEnd& end = ends[index];
    if (index == 0 || ends[index - 1].neighbour != end.neighbour) {
      neighbours.push_back(end.neighbour);
      if (shape.directed) ports.arcs.push_back(0);
      if (shape.weighted) ports.out_weights.push_back(0);
      if (shape.weighted && shape.directed) ports.in_weights.push_back(0);
    } else if (ends[index - 1].arc == end.arc) {
      continue;
    }
    if (shape.directed) ports.arcs.back() |= static_cast<std::uint8_t>(end.arc);
    // Adding zero turns -0 into 0, whose order among repeats would otherwise show.
    if (shape.weighted) {
      (end.arc == Arc::out ? ports.out_weights : ports.in_weights).back() = end.weight + 0.0;
    }
  }
}

}  // namespace

/// A counting sort by vertex, then a sort of each vertex's ends. `End` is a bare VertexId where
/// that says everything, which takes a quarter of the memory.
template <class End>
void Shard::build_ports(EdgePile edges) {
  constexpr bool detailed = std::is_same_v<End, DetailedEnd>;
  std::vector<std::size_t> cursors =
      detail::large_vector<std::size_t>(local_count() + std::size_t{1}, 0);
  for (const auto& batch : edges) {
    for (const WeightedEdge& edge : batch) {
      if (owns(edge.source)) ++cursors[raw(index_of(edge.source)) + 1];
      if (owns(edge.target)) ++cursors[raw(index_of(edge.target)) + 1];
    }
  }
  std::partial_sum(cursors.begin(), cursors.end(), cursors.begin());
  if (cursors.back() >= std::numeric_limits<std::int32_t>::max()) {
    throw InputError("one rank would hold 2^31 edge ends or more; run on more ranks");
  }

  std::vector<End> ends = detail::large_vector(cursors.back(), End{});
  std::vector<std::size_t> block_ends;
  for (std::size_t first = 0; first < local_count(); first += block_vertices)
    block_ends.push_back(cursors[first]);
  const auto place = [&](VertexId vertex, VertexId neighbour, Arc arc, double weight) {
    if (!owns(vertex)) return;
    const std::uint32_t index = raw(index_of(vertex));
    if constexpr (detailed) {
      ends[block_ends[index / block_vertices]++] = {
          neighbour, arc, static_cast<std::uint16_t>(index % block_vertices), weight};
    } else {
      ends[cursors[index]++] = neighbour;
    }
  };
  for (; !edges.empty(); edges.pop_front()) {
    for (const auto& [source, target, weight] : edges.front()) {
      place(source, target, Arc::out, weight);
      place(target, source, shape_.directed ? Arc::in : Arc::out, weight);
    }
  }
  if constexpr (detailed) {
    std::vector<DetailedEnd> block;
    for (std::size_t first = 0; first < local_count(); first += block_vertices) {
      block.assign(ends.begin() + cursors[first],
                   ends.begin() + block_ends[first / block_vertices]);
      for (const DetailedEnd& end : block) ends[cursors[first + end.place]++] = end;
    }
  }

  neighbours_ = detail::large_vector<VertexId>(ends.size());
  if (shape_.weighted) ports_.out_weights.reserve(ends.size());
  first_ports_ = detail::large_vector<std::uint32_t>(cursors.size());
  first_ports_.push_back(0);
  for (std::uint32_t vertex = 0; vertex < local_count(); ++vertex) {
    const std::span<End> own(ends.begin() + (vertex == 0 ? 0 : cursors[vertex - 1]),
                             ends.begin() + cursors[vertex]);
    if (!std::is_sorted(own.begin(), own.end())) std::sort(own.begin(), own.end());
    if constexpr (detailed) {
      append_ports(own, shape_, neighbours_, ports_);
    } else {
      neighbours_.insert(neighbours_.end(), own.begin(), std::unique(own.begin(), own.end()));
    }
    first_ports_.push_back(static_cast<std::uint32_t>(neighbours_.size()));
  }
}

Shard::Shard(const Communicator& ranks, GraphShape shape, Partition partition, EdgePile edges,
             Simplification dropped_before)
    : ranks_(ranks),
      shape_(shape),
      partition_(std::move(partition)),
      ids_(partition_.vertices_of(ranks.rank())) {
  std::uint64_t loops = 0;
  std::uint64_t given = 0;
  for (auto& batch : edges) {
    loops += std::erase_if(batch, [](const auto& edge) { return edge.source == edge.target; });
    given += batch.size();
  }
  edges = route_to_owners(ranks, partition_, std::move(edges));
  ranks.agree([&] {
    if (shape.directed || shape.weighted) {
      build_ports<DetailedEnd>(std::move(edges));
    } else {
      build_ports<VertexId>(std::move(edges));
    }
  });
  for (const LocalIndex vertex : vertices()) {
    for_each_edge_from(vertex, [&](const WeightedEdge&, Port) { ++edge_count_; });
  }
  edge_count_ = ranks.sum(edge_count_);
  simplification_ = {dropped_before.loops + ranks.sum(loops),
                     dropped_before.repeated_edges + ranks.sum(given) - edge_count_};
}

std::optional<Port> Shard::port_to(LocalIndex vertex, VertexId neighbour, Arc arc) const {
  const auto all = neighbours(vertex);
  const auto found = std::ranges::lower_bound(all, neighbour);
  const Port port{static_cast<std::uint32_t>(found - all.begin())};
  return found != all.end() && *found == neighbour && has(vertex, port, arc) ? std::optional(port)
                                                                             : std::nullopt;
}

Shard Shard::restricted_to(std::span<const LocalIndex> kept) const {
  Shard part;
  part.shape_ = shape_;
  part.edge_count_ = edge_count_;
  part.first_ports_ = {0};
  for (const LocalIndex vertex : kept) {
    const auto append = [&](const auto& all, auto& some) {
      if (!all.empty())
        std::copy_n(all.begin() + first_port(vertex), degree(vertex), std::back_inserter(some));
    };
    part.ids_.push_back(id(vertex));
    append(neighbours_, part.neighbours_);
    append(ports_.arcs, part.ports_.arcs);
    append(ports_.out_weights, part.ports_.out_weights);
    append(ports_.in_weights, part.ports_.in_weights);
    for (std::uint32_t port = 0; !arranged_.empty() && port < degree(vertex); ++port) {
      part.arranged_.push_back(arranged_[first_port(vertex) + port] - first_port(vertex) +
                               part.first_ports_.back());
    }
    part.first_ports_.push_back(part.first_ports_.back() + degree(vertex));
  }
  part.partition_ = Partition::of_some(shape_.vertices, part.ids_);
  return part;
}

void Shard::arrange_ports(const std::function<void(LocalIndex, std::vector<Port>&)>& arrange) {
  arranged_.resize(neighbours_.size());
  std::vector<Port> order;
  for (const LocalIndex vertex : vertices()) {
    order.clear();
    for (const Port port : IndexRange<Port>(degree(vertex))) order.push_back(port);
    arrange(vertex, order);
    std::uint32_t position = first_port(vertex);
    for (const Port port : order) arranged_[first_port(vertex) + raw(port)] = position++;
  }
  const auto move_along = [&](auto& by_position) {
    const auto before = by_position;
    for (std::size_t position = 0; position < before.size(); ++position) {
      by_position[arranged_[position]] = before[position];
    }
  };
  move_along(neighbours_);
  move_along(ports_.arcs);
  move_along(ports_.out_weights);
  move_along(ports_.in_weights);
}

Shard::Shard(const Communicator& ranks, const Graph& graph) {
  const auto shape =
      ByteReader(ranks.broadcast(ByteWriter().plain(graph.shape()).take())).plain<GraphShape>();
  EdgePile edges;
  if (ranks.is_root()) edges.emplace_back(graph.edges().begin(), graph.edges().end());
  *this = Shard(ranks, shape, Partition::block(shape.vertices, ranks.size()), std::move(edges));
}

}  // namespace lockstep
