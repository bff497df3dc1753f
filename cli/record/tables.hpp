// The CSV files of a run. A run writes them and a replay compares them, from the same text.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "lockstep/algorithms/experiment/outcome.hpp"

namespace lockstep::detail {

using TextSink = std::function<void(std::string_view)>;

struct Table {
  std::string_view file_name;
  /// Collective. Gives the root's sink the text, one whole line at a time.
  std::function<void(const TextSink&)> write;
};

/// Those that this run has. They refer to the arguments.
std::vector<Table> tables_of(const LoadedGraph& graph, const Outcome& outcome);

/// Whether a graph is small enough to draw, and so to record its senders.
bool is_drawable(const Shard& graph);

std::string hex_digest(std::uint64_t digest);

}  // namespace lockstep::detail
