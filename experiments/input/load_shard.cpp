#include "lockstep/experiments/input/load_shard.hpp"

#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep {
namespace {

/// METIS needs the whole graph, so it alone makes the root hold that for a moment.
Shard with_metis_partition(Shard blocks) {
  const Communicator ranks = blocks.ranks();
  std::vector<int> owners;
  {
    const Graph whole = gather_graph(blocks);
    ranks.on_root([&] { owners = detail::metis_owners(whole, ranks.size()); });
  }
  owners = detail::array_from<int>(ranks.broadcast(detail::image_of(owners)));
  EdgePile edges;
  for (const LocalIndex vertex : blocks.vertices()) {
    blocks.for_each_edge_from(vertex, [&](const WeightedEdge& edge, Port) { add_to(edges, edge); });
  }
  const GraphShape shape = blocks.shape();
  const Simplification simplification = blocks.simplification();
  blocks = Shard();
  return {ranks, shape, Partition::from_owners(owners, ranks.size()), std::move(edges),
          simplification};
}

Shard build(const Communicator& ranks, GraphShape shape, PartitionMethod method, EdgePile edges) {
  const bool shared = ranks.size() > 1;
  Shard shard(ranks, shape,
              shared && method == PartitionMethod::hash
                  ? Partition::hashed(shape.vertices, ranks.size())
                  : Partition::block(shape.vertices, ranks.size()),
              std::move(edges));
  if (shared && method == PartitionMethod::metis) return with_metis_partition(std::move(shard));
  return shard;
}

/// The root reads and gives a batch to each rank in turn. An empty message ends the deal.
EdgePile deal_out(const Communicator& ranks, const std::function<void(const EdgeSink&)>& read) {
  EdgePile edges;
  std::exception_ptr failure;
  if (ranks.is_root()) {
    int turn = 0;
    try {
      read([&](std::span<const WeightedEdge> batch) {
        if (batch.empty()) return;
        if (turn == 0) {
          edges.emplace_back(batch.begin(), batch.end());
        } else {
          ranks.send(turn, std::as_bytes(batch));
        }
        turn = (turn + 1) % ranks.size();
      });
    } catch (...) {
      failure = std::current_exception();
    }
    for (int rank = 1; rank < ranks.size(); ++rank) ranks.send(rank, {});
  } else {
    for (Bytes batch = ranks.receive(0); !batch.empty(); batch = ranks.receive(0)) {
      edges.push_back(detail::array_from<WeightedEdge>(batch));
    }
  }
  ranks.agree([&] {
    if (failure) std::rethrow_exception(failure);
  });
  return edges;
}

}  // namespace

LoadedGraph load_shard(const Communicator& ranks,
                       const std::function<GraphHeader(const EdgeSink&)>& read,
                       PartitionMethod method) {
  GraphHeader header;
  EdgePile edges = deal_out(ranks, [&](const EdgeSink& sink) { header = read(sink); });

  const Bytes shared =
      ranks.broadcast(ByteWriter().plain(header.shape).text(header.first_negative_weight).take());
  ByteReader reader(shared);
  const auto shape = reader.plain<GraphShape>();
  const auto final_id =
      detail::array_from<VertexId>(ranks.broadcast(detail::image_of(header.final_id)));
  if (!final_id.empty()) {
    for (auto& batch : edges) {
      for (WeightedEdge& edge : batch) {
        edge = {final_id[edge.source], final_id[edge.target], edge.weight};
      }
    }
  }
  return {build(ranks, shape, method, std::move(edges)),
          std::move(header.names),
          std::move(header.warnings),
          std::string(reader.text()),
          std::move(header.format),
          std::move(header.attributes),
          std::move(header.columns)};
}

LoadedGraph load_shard(const Communicator& ranks, const GraphSource& source,
                       PartitionMethod method) {
  // Whether a name is a file's is for the root to say: other hosts may see other files.
  if (ranks.max(ranks.is_root() && is_generator(source.spec)) == 0) {
    return load_shard(
        ranks, [&](const EdgeSink& sink) { return read_graph_file(source, sink); }, method);
  }
  GraphShape shape;
  EdgePile edges;
  ranks.agree([&] {
    const Generator generator(source);
    constexpr double least_bytes_per_vertex = 16;
    generator.require_room(ranks.size(), ranks.ranks_on_host(), least_bytes_per_vertex);
    shape = generator.shape();
    generator.generate(ranks.rank(), ranks.size(), [&](std::span<const WeightedEdge> batch) {
      edges.emplace_back(batch.begin(), batch.end());
    });
  });
  return {build(ranks, shape, method, std::move(edges)),
          VertexNames::numbered(shape.vertices),
          {},
          {},
          "generator"};
}

}  // namespace lockstep
