#pragma once

#include "lockstep/experiments/record/graph_record.hpp"

namespace lockstep::detail {

/// The vertices within some hops of a centre, each with all its edges.
struct StoredBall {
  Shard shard;
  /// By LocalIndex, directions aside.
  std::vector<std::uint32_t> hops;
};

/// Holds a bit for each vertex of the graph, the ball, and the blocks of the file that it crosses
/// again and again.
StoredBall read_ball(const GraphRecord& record, VertexId centre, std::uint64_t radius);

/// Of an undirected graph.
std::uint32_t stored_max_degree(const GraphRecord& record);

}  // namespace lockstep::detail
