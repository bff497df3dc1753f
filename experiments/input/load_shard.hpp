// Brings a graph onto the ranks without any of them holding it whole. All are collective.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "lockstep/graph/io/read.hpp"
#include "lockstep/sim/shard/shard.hpp"

namespace lockstep {

/// An edge as a further file names it. What else it says tells parallel links apart.
struct ListedEdge {
  Edge ends;
  std::optional<double> length{};
  std::optional<double> cost{};
  friend auto operator<=>(const ListedEdge&, const ListedEdge&) = default;
};

struct LoadedGraph {
  Shard shard;
  /// These two are on the root only.
  VertexNames names{};
  std::vector<std::string> warnings{};
  /// Where the first is, or empty. The same on every rank.
  std::string first_negative_weight{};
  /// On the root: the format that the file was read as, or "generator".
  std::string format{};
  /// On the root too. Nodes never see them, unless a run declares some as inputs.
  Attributes attributes{};
  /// On the root: which columns of a table were taken; see GraphHeader.
  std::string columns{};
  /// On the root: edges that further files name, sorted, by the setting that names the file.
  std::map<std::string, std::vector<ListedEdge>, std::less<>> edge_sets{};
  /// The same for further tables, as plain CSV.
  std::map<std::string, std::string, std::less<>> side_tables{};
};

/// Each rank generates its share of a generator. A file is read by the root alone.
LoadedGraph load_shard(const Communicator& ranks, const GraphSource& source,
                       PartitionMethod method = PartitionMethod::block);

/// The same for any `read` that the root runs. Its edges are dealt out as they come.
LoadedGraph load_shard(const Communicator& ranks,
                       const std::function<GraphHeader(const EdgeSink&)>& read,
                       PartitionMethod method = PartitionMethod::block);

}  // namespace lockstep
