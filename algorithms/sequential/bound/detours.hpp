#pragma once

#include <optional>

#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/algorithms/sequential/paths/path_rule.hpp"

namespace lockstep::detail {

/// The edges on short walks between the ends of a demand, as a graph of their own. Its vertex 0 is
/// the demand's source, and 1 its target.
struct Detours {
  struct Link {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    EdgeIndex edge = 0;
    double length = 0;
  };

  /// After `links` have changed.
  void index_links();
  std::span<const std::uint32_t> links_at(std::uint32_t vertex) const {
    return {incident.data() + first_incident[vertex], incident.data() + first_incident[vertex + 1]};
  }

  EdgeIndex demand = 0;
  double limit = 0;
  std::vector<VertexId> vertices;
  std::vector<Link> links;
  std::vector<std::uint32_t> first_incident;
  std::vector<std::uint32_t> incident;
};

class DetourFinder {
 public:
  DetourFinder(const Graph& graph, PathRule rule);

  /// None if that would take more than `most_steps`.
  std::optional<Detours> find(const WeightedEdge& ends, EdgeIndex demand, std::uint64_t most_steps);
  /// About one for each arc looked at.
  std::uint64_t steps() const { return steps_; }

 private:
  double length(const HalfEdge& arc) const { return rule_.length(graph_.graph().edge(arc.edge)); }
  bool measure_to_target(const WeightedEdge& ends, std::uint64_t last_step);
  std::uint32_t number(VertexId vertex, Detours& detours);

  /// Each vertex has its shortest arcs first.
  Subgraph graph_;
  PathRule rule_;
  Ball from_source_;
  Ball to_target_;
  std::vector<std::uint32_t> numbers_;
  std::uint64_t steps_ = 0;
};

}  // namespace lockstep::detail
