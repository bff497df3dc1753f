// What the whole graph offers: its distances under faults, and so each demand's limit.
#pragma once

#include <map>
#include <memory>

#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/algorithms/sequential/paths/fans.hpp"
#include "lockstep/algorithms/sequential/request/brief.hpp"

namespace lockstep::detail {

class Survey {
 public:
  explicit Survey(const Brief& brief);

  const Brief& brief() const { return brief_; }
  /// All links, with the shortest first at each vertex.
  const Subgraph& links() const { return links_; }
  /// The links from the shortest up.
  std::span<const EdgeIndex> links_by_length() const { return links_by_length_; }
  /// The demands from the shortest up.
  std::span<const DemandIndex> order() const { return order_; }

  /// By vertex, at most its distance to `target` if that is within `radius`.
  std::span<const double> distances_to(VertexId target, double radius = HUGE_VAL);

  /// For a design that only grows. Null unless every two vertices have a link, and fans can settle
  /// the brief's demands.
  std::unique_ptr<Fans> fans_for(double fans_stretch) const;

  /// Makes `is_down` true of the links that these faults take, and of no others. The calls that
  /// take faults themselves undo it.
  void fail(std::span<const Risk> faults);
  /// For a search, which never stands on a vertex that has failed.
  bool is_down(const HalfEdge& arc) const {
    return vertex_outages_[arc.head] == outage_ || link_outages_[arc.edge] == outage_;
  }
  bool is_down(EdgeIndex link) const {
    const WeightedEdge& ends = brief_.graph().edge(link);
    return vertex_outages_[ends.source] == outage_ || is_down(HalfEdge{ends.target, link});
  }

  /// The length of the shortest path among the links of `within` that the faults leave.
  double shortest(Edge ends, const Subgraph& within, std::span<const Risk> faults);
  /// That path.
  std::span<const EdgeIndex> path() const { return path_; }

  double distance(DemandIndex demand, std::span<const Risk> faults);
  /// Infinite if these faults leave nothing to ask for. More faults never lower it.
  double limit(DemandIndex demand, std::span<const Risk> faults);
  bool has_fixed_limit(DemandIndex demand) const;

  /// For the demands without one of their own.
  double stretch;
  /// About one for each arc looked at.
  std::uint64_t steps = 0;

 private:
  /// A listed demand's shortest path under some faults.
  struct Route {
    std::vector<Risk> faults;
    double length = 0;
    /// Those that would cut it.
    std::vector<Risk> risks{};
    /// By a further fault, the place of the route that is left.
    std::map<Risk, std::size_t> detours{};
  };

  struct Row {
    std::vector<double> distances;
    double radius = -1;
  };

  void add_route(const Demand& demand, std::vector<Risk> faults);

  const Brief& brief_;
  Subgraph links_;
  std::vector<EdgeIndex> links_by_length_;
  std::optional<PairLengths> pair_lengths_;
  std::vector<DemandIndex> order_;
  std::vector<Row> rows_;
  std::vector<std::uint64_t> vertex_outages_;
  std::vector<std::uint64_t> link_outages_;
  std::uint64_t outage_ = 1;
  Ball ball_;
  std::vector<EdgeIndex> path_;
  /// The first are those of the listed demands, without faults.
  std::vector<Route> routes_;
};

}  // namespace lockstep::detail
