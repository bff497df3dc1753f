#include "lockstep/sim/record/graph_record.hpp"

#include <fmt/format.h>

#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/block_file.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr std::string_view signature = "lockstep graph 1";
constexpr std::size_t block_bytes = std::size_t{1} << 18;

Bytes next_block(const File& file, std::uint64_t& offset) {
  auto block = read_block(file, offset);
  if (!block) throw DecodeError();
  return std::move(*block);
}

std::vector<WeightedEdge> decode_edges(ByteView block, const GraphShape& shape) {
  std::vector<WeightedEdge> edges;
  for (ByteReader reader(block); !reader.done();) {
    const auto source = reader.number<VertexId>();
    VertexId target = 0;
    for (std::uint64_t left = reader.number(); left > 0; --left) {
      target += reader.number<VertexId>();
      if (std::max(source, target) >= shape.vertices) throw DecodeError();
      edges.push_back({source, target, shape.weighted ? reader.plain<double>() : 1});
    }
  }
  return edges;
}

}  // namespace

void write_graph_record(const LoadedGraph& graph,
                        const std::function<void(std::string_view)>& sink) {
  const Shard& shard = graph.shard;
  const GraphShape& shape = shard.shape();

  ByteWriter block;
  const auto end_block = [&] { sink(text_of(as_block(block.take()))); };
  shard.ranks().on_root([&] {
    block.text(signature).number(shape.vertices).number(shape.directed).number(shape.weighted);
    block.number(shard.edge_count()).text(graph.names.serialize());
    end_block();
  });
  stream_edges(shard, [&](std::span<const WeightedEdge> edges) {
    block.number(edges.front().source).number(edges.size());
    VertexId previous = 0;
    for (const WeightedEdge& edge : edges) {
      block.number(edge.target - std::exchange(previous, edge.target));
      if (shape.weighted) block.plain(edge.weight);
    }
    if (block.view().size() >= block_bytes) end_block();
  });
  shard.ranks().on_root([&] {
    if (!block.empty()) end_block();
  });
}

GraphHeader read_graph_record(const std::filesystem::path& path, const EdgeSink& sink) {
  if (!std::filesystem::exists(path)) throw InputError(path.string() + " is missing");
  const File file(path, File::Mode::read);
  try {
    std::uint64_t offset = 0;
    const Bytes first = next_block(file, offset);
    ByteReader reader(first);
    if (reader.text() != signature) throw DecodeError();
    GraphHeader header;
    header.shape = {reader.number<VertexId>(), reader.number() != 0, reader.number() != 0};
    std::uint64_t edges_left = reader.number();
    header.names = VertexNames::deserialize(reader.text());
    while (offset < file.size()) {
      const std::vector<WeightedEdge> edges = decode_edges(next_block(file, offset), header.shape);
      edges_left -= edges.size();
      sink(edges);
    }
    if (edges_left != 0 || header.names.size() != header.shape.vertices) throw DecodeError();
    return header;
  } catch (const DecodeError&) {
    throw InputError(fmt::format("{} is damaged: it was altered or cut short", path.string()));
  }
}

std::string attributes_record(const Attributes& attributes) {
  return std::string(text_of(as_block(bytes_of(attributes.serialize()))));
}

Attributes read_attributes_record(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return {};
  std::uint64_t offset = 0;
  const auto block = read_block(File(path, File::Mode::read), offset);
  if (!block)
    throw InputError(fmt::format("{} is damaged: it was altered or cut short", path.string()));
  return Attributes::deserialize(text_of(*block));
}

LoadedGraph load_graph_record(const Communicator& ranks, const std::filesystem::path& path,
                              PartitionMethod method) {
  return load_shard(
      ranks, [&](const EdgeSink& sink) { return read_graph_record(path, sink); }, method);
}

}  // namespace lockstep::detail
