// The CSV files of a run. A run writes them and a replay compares them, from the same text.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lockstep/experiments/algorithm/problem.hpp"
#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/record/folder.hpp"

namespace lockstep::experiments::detail {

struct Table {
  std::string file_name;
  /// Collective. Gives the root's sink the text, one whole line at a time.
  std::function<void(const TextSink&)> write;
};

/// Those that this run has. They refer to the arguments; `problem` may be null.
std::vector<Table> tables_of(const LoadedGraph& graph, const Result& result,
                             const Problem* problem);

/// It refers to the arguments.
Table subgraph_table(std::string file_name, const LoadedGraph& graph, const Result& result);

/// The lines that one of a run's tables has for a vertex.
struct VertexLines {
  std::string file_name;
  /// Whether those that name it second count too.
  bool at_either_end = false;
  std::string text;
};

/// Of a run on a cone that `vertex` has halted in.
std::vector<VertexLines> lines_of_vertex(const VertexNames& names, const Result& result,
                                         const Problem* problem, VertexId vertex);

/// The chosen edges as GraphML. It is no CSV and a replay does not compare it, for it only repeats
/// what other files hold.
Table attributed_subgraph(const Context& context, const LoadedGraph& graph, const Result& result,
                          const Problem* problem);

/// Whether a graph is small enough to draw, and so to record its senders.
bool is_drawable(const Shard& graph);

/// Whether it is small enough for single messages to be seen in a drawing.
bool is_filmable(const Shard& graph);

std::string hex_digest(std::uint64_t digest);

}  // namespace lockstep::experiments::detail
