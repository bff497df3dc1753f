// Plain shortest paths in a graph of which some risks have come true.
#pragma once

#include "lockstep/algorithms/sequential/request/risks.hpp"
#include "lockstep/algorithms/spanners/check/short_path_search.hpp"

namespace lockstep::detail {

/// Some of a graph's links, with their risks. Threads share it.
struct ExposedGraph {
  ExposedGraph(const Graph& whole, const Risks& of_whole, const EdgeSet& links);

  SearchableGraph searchable;
  Risks risks;
};

class Distances {
 public:
  explicit Distances(const ExposedGraph& graph);

  /// In place of the last call's.
  void fail(std::span<const Risk> faults);

  /// It stops once it knows the distances to `targets`, if there are any.
  void measure_from(VertexId source, std::span<const VertexId> targets = {});
  /// Infinite if there is no path.
  double to(VertexId vertex) const { return distances_[vertex]; }
  std::span<const VertexId> reached() const { return reached_; }
  /// Those of the reached vertices from which a path leads back to the source, itself included.
  std::vector<VertexId> strong_component() const;
  /// Appends those of the path to a target, and of its ends.
  void append_risks(VertexId target, std::vector<Risk>& risks) const;

  /// About one for each arc looked at.
  std::uint64_t steps = 0;

 private:
  const ExposedGraph& graph_;
  std::vector<EdgeIndex> failed_;
  std::vector<bool> is_down_;
  std::vector<double> distances_;
  std::vector<Adjacency::Entry> parents_;
  std::vector<VertexId> reached_;
  std::vector<bool> is_wanted_;
  std::vector<std::pair<double, VertexId>> heap_;
};

}  // namespace lockstep::detail
