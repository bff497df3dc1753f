#include "lockstep/experiments/record/graph_record.hpp"

#include <fmt/format.h>

#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/block_file.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr std::string_view signature = "lockstep graph 1";
constexpr std::size_t block_bytes = std::size_t{1} << 18;

[[noreturn]] void throw_damaged_record(const std::filesystem::path& path) {
  throw InputError(fmt::format("{} is damaged: it was altered or cut short", path.string()));
}

std::filesystem::path existing(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) throw InputError(path.string() + " is missing");
  return path;
}

Bytes next_block(const File& file, std::uint64_t& offset) {
  auto block = read_block(file, offset);
  if (!block) throw DecodeError();
  return std::move(*block);
}

std::vector<WeightedEdge> decode_edges(ByteView block, const GraphShape& shape) {
  std::vector<WeightedEdge> edges;
  edges.reserve(block.size() / (shape.weighted ? 9 : 1));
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

GraphRecord::GraphRecord(const std::filesystem::path& path)
    : path_(existing(path)), file_(path, File::Mode::read) {
  try {
    const Bytes first = next_block(file_, first_offset_);
    ByteReader reader(first);
    if (reader.text() != signature) throw DecodeError();
    header.shape = {reader.number<VertexId>(), reader.number() != 0, reader.number() != 0};
    edge_count_ = reader.number();
    header.names = VertexNames::deserialize(reader.text());
  } catch (const DecodeError&) {
    throw_damaged_record(path_);
  }
  if (header.names.size() != header.shape.vertices) throw_damaged_record(path_);
}

std::vector<WeightedEdge> GraphRecord::block_at(std::uint64_t& offset) const {
  try {
    return decode_edges(next_block(file_, offset), header.shape);
  } catch (const DecodeError&) {
    throw_damaged_record(path_);
  }
}

void GraphRecord::for_each_block(
    const std::function<void(std::uint64_t, std::span<const WeightedEdge>)>& visit) const {
  std::uint64_t edges_left = edge_count_;
  for (std::uint64_t offset = first_offset_; offset < file_.size();) {
    const std::uint64_t start = offset;
    const std::vector<WeightedEdge> edges = block_at(offset);
    edges_left -= edges.size();
    visit(start, edges);
  }
  if (edges_left != 0) throw_damaged_record(path_);
}

GraphHeader read_graph_record(const std::filesystem::path& path, const EdgeSink& sink) {
  GraphRecord record(path);
  record.for_each_block(
      [&](std::uint64_t /*offset*/, std::span<const WeightedEdge> edges) { sink(edges); });
  return std::move(record.header);
}

std::string attributes_record(const Attributes& attributes) {
  return std::string(text_of(as_block(bytes_of(attributes.serialize()))));
}

Attributes read_attributes_record(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return {};
  std::uint64_t offset = 0;
  const auto block = read_block(File(path, File::Mode::read), offset);
  if (!block) throw_damaged_record(path);
  return Attributes::deserialize(text_of(*block));
}

LoadedGraph load_graph_record(const Communicator& ranks, const std::filesystem::path& path,
                              PartitionMethod method) {
  return load_shard(
      ranks, [&](const EdgeSink& sink) { return read_graph_record(path, sink); }, method);
}

}  // namespace lockstep::detail
