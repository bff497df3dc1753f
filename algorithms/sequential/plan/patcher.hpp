// Finds cheap links that together give a broken demand a short path. That is a shortest path under
// a second limit, so a vertex is settled again whenever a dearer way to it is shorter.
#pragma once

#include "lockstep/algorithms/sequential/order/fast_random.hpp"
#include "lockstep/algorithms/sequential/plan/survey.hpp"
#include "lockstep/algorithms/sequential/plan/tariff.hpp"

namespace lockstep::detail {

class Patcher {
 public:
  static constexpr std::size_t everywhere = ~std::size_t{0};

  struct Order {
    /// The most that the links may cost, by the tariff.
    double room = HUGE_VAL;
    /// A link not to buy.
    EdgeIndex barred = no_edge;
    /// Patches are ranked by their cost, plus up to `whim` at random for each link, plus `thrift`
    /// times the share of the limit that their path takes. A shorter path serves more demands.
    double whim = 0;
    double thrift = 0;
    /// The most vertices to go on from, at each end.
    std::size_t reach = everywhere;
  };

  Patcher(Survey& survey, const Tariff& tariff, FastRandom& random);

  /// Empty if it finds none. The result lasts until the next call.
  std::span<const EdgeIndex> find(const Subgraph& design, DemandIndex demand,
                                  std::span<const Risk> faults, const Order& order);

 private:
  /// A way from the source.
  struct Way {
    double score = 0;
    double length = 0;
    double cost = 0;
    VertexId end = 0;
    /// Its last link, if that is not in the design.
    EdgeIndex bought = no_edge;
    std::uint32_t prefix = 0;
  };

  void measure_ways_home(const Subgraph& design, Edge ends, std::size_t reach);
  void extend(const Subgraph& design, std::uint32_t place, const Order& order);
  void offer(const Way& way);

  Survey& survey_;
  const Brief& brief_;
  const Tariff& tariff_;
  FastRandom& random_;

  double limit_ = 0;
  std::span<const double> left_;
  /// Distances to the target in the design.
  Ball home_;
  /// The shortest way that has been settled at each vertex.
  Ball settled_;
  std::vector<Way> ways_;
  /// Score, length and place.
  std::vector<std::tuple<double, double, std::uint32_t>> queue_;
  /// The best way that the design completes.
  Way best_;
  std::vector<EdgeIndex> patch_;
};

}  // namespace lockstep::detail
