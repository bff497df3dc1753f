// Looks for failures that leave a missing edge without a short path. Any such set must hit each
// short path, so the search takes one path and tries each of its parts in turn, to depth r. More
// disjoint paths than there are faults left end a branch at once.
#pragma once

#include "lockstep/algorithms/sequential/request/risks.hpp"
#include "lockstep/algorithms/spanners/check/short_path_search.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"

namespace lockstep::detail {

class FaultSearch {
 public:
  enum class Result : std::uint8_t { safe, broken, out_of_budget };

  /// More faults must never lower it. It is infinite if they leave nothing to ask for.
  using LimitUnder = std::function<double(std::span<const Risk> faults)>;

  /// `budget` is the path searches for one edge. With the `risks` of the spanner's edges, the parts
  /// that fail are those.
  FaultSearch(const SearchableGraph& spanner, const SpannerRequest& request, std::uint64_t budget,
              const Risks* risks = nullptr);

  Result check(const WeightedEdge& edge);
  /// These three need risks. Those that are `spared` do not fail.
  Result check(Edge ends, std::span<const Risk> spared, LimitUnder limit);
  /// The edges of the paths that the last check found, with repeats.
  std::span<const EdgeIndex> used_edges() const { return used_; }
  void set_absent(EdgeIndex edge, bool is_absent);

  /// Over the safe edges so far.
  double stretch_reached() const { return stretch_reached_; }

  /// After a check that found the edge broken: the failures, without the distances. The parts are
  /// the same as vertices, or as the spanner's edges.
  Witness witness() const;
  const std::vector<std::uint32_t>& failed_parts() const { return failed_; }

 private:
  void begin(Edge ends);
  void set_failed(std::uint32_t part, bool failed);
  bool find_path();
  void measure_stretch(double length);
  std::optional<Result> pack_paths(std::size_t faults_left, std::vector<std::uint32_t>& narrowest);
  Result branch();

  const SearchableGraph& spanner_;
  SpannerRequest request_;
  std::uint64_t budget_;
  const Risks* risks_;
  ShortPathSearch paths_;
  /// By edge, how many reasons it has to be missing.
  std::vector<std::uint32_t> outages_;
  std::vector<EdgeIndex> used_;
  LimitUnder limit_under_;
  Edge edge_;
  double limit_ = 0;
  double shortest_found_ = 0;
  double stretch_reached_ = 1;
  std::uint64_t searches_left_ = 0;
  std::vector<std::uint32_t> failed_;
  std::vector<std::uint32_t> spared_;
  std::vector<std::uint32_t> blocked_;
  std::vector<std::uint32_t> parts_;
};

}  // namespace lockstep::detail
