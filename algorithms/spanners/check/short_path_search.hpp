#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/graph/adjacency.hpp"

namespace lockstep::detail {

/// A spanner laid out for searching from both ends. Threads share it.
struct SearchableGraph {
  explicit SearchableGraph(Graph whole, bool avoids_hubs = true);

  const Adjacency& side(unsigned backward) const { return backward != 0 && in ? *in : out; }

  Graph graph;
  Adjacency out;
  std::optional<Adjacency> in;
  /// A search puts off looking at all edges of a vertex that has this many.
  std::size_t huge_degree;
};

/// Finds some path within a length limit that avoids what has failed. A "part" is what can fail: an
/// inner vertex, or an edge.
class ShortPathSearch {
 public:
  ShortPathSearch(const SearchableGraph& spanner, FaultKind kind);

  void set_failed(std::uint32_t part, bool failed) { failed_[part] = failed; }

  /// Limits then apply to the lengths times this.
  void scale_lengths(double factor) { scale_ = factor; }
  /// Whether there is such a path. If so `parts` is set to its parts.
  bool find(Edge ends, double limit, std::vector<std::uint32_t>& parts);
  /// That of the path last found, scaled.
  double length() const { return length_; }

 private:
  /// How a search from one end has reached a vertex.
  struct Label {
    std::uint32_t search = 0;
    EdgeIndex via = 0;
  };

  /// The edge where the two searches meet, and its end on each side.
  struct Meeting {
    EdgeIndex edge;
    std::array<VertexId, 2> ends;
  };

  bool reached(unsigned side, VertexId vertex) const {
    return labels_[side][vertex].search == search_;
  }
  bool usable(const Adjacency::Entry& entry) const {
    return !failed_[kind_ == FaultKind::vertex ? entry.neighbour : entry.edge];
  }
  static Meeting meeting(unsigned side, VertexId vertex, const Adjacency::Entry& entry);

  std::optional<Meeting> peek_beyond_hub(unsigned side);
  std::optional<Meeting> breadth_first(double limit);
  unsigned side_to_settle(std::size_t edges_seen) const;
  std::optional<Meeting> dijkstra(double limit);
  void survey_from(VertexId source);
  std::optional<Meeting> head_for_source(double limit);
  void begin_search();

  const SearchableGraph& spanner_;
  FaultKind kind_;
  double scale_ = 1;
  double length_ = 0;
  /// Distances from one vertex when nothing fails, and the work spent on the current source.
  std::optional<VertexId> surveyed_;
  std::vector<double> survey_;
  std::size_t work_at_source_ = 0;
  std::vector<bool> failed_;
  std::uint32_t search_ = 0;
  std::array<VertexId, 2> ends_{};
  std::array<std::vector<Label>, 2> labels_;
  std::array<std::vector<double>, 2> distances_;
  std::array<std::vector<VertexId>, 2> frontiers_;
  std::vector<VertexId> next_frontier_;
  std::array<std::vector<std::pair<double, VertexId>>, 2> heaps_;
};

}  // namespace lockstep::detail
