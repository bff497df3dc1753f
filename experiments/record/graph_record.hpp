// The graph as a run directory holds it: checksummed blocks, written and read as a stream.
//
//   first block:   "lockstep graph 1", vertices, directed, weighted, edges, the vertex names
//   later blocks:  for each source: its ID, its edge count, and for each edge the gap to the last
//                  target and, if weighted, the weight's 8 bytes
#pragma once

#include <filesystem>

#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::detail {

/// Collective. Gives the root's `sink` the file's content.
void write_graph_record(const LoadedGraph& graph,
                        const std::function<void(std::string_view)>& sink);

/// The file, for reading block by block. All of it throws InputError if that is missing or damaged.
class GraphRecord {
 public:
  explicit GraphRecord(const std::filesystem::path& path);

  void for_each_block(
      const std::function<void(std::uint64_t offset, std::span<const WeightedEdge>)>& visit) const;
  /// Moves `offset` past the block.
  std::vector<WeightedEdge> block_at(std::uint64_t& offset) const;

  GraphHeader header;

 private:
  std::filesystem::path path_;
  File file_;
  std::uint64_t first_offset_ = 0;
  std::uint64_t edge_count_ = 0;
};

GraphHeader read_graph_record(const std::filesystem::path& path, const EdgeSink& sink);

/// Attributes have a file of their own, with one block, so that a graph without pays nothing.
std::string attributes_record(const Attributes& attributes);
/// None if there is no such file. Throws InputError if it is damaged.
Attributes read_attributes_record(const std::filesystem::path& path);

/// Collective; the root reads.
LoadedGraph load_graph_record(const Communicator& ranks, const std::filesystem::path& path,
                              PartitionMethod method = PartitionMethod::block);

}  // namespace lockstep::detail
