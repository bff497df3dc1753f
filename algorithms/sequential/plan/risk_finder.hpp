// Short paths for a brief's demands, with risks as the elements that fail.
#pragma once

#include "lockstep/algorithms/sequential/certify/path_packing.hpp"
#include "lockstep/algorithms/sequential/plan/survey.hpp"

namespace lockstep::detail {

class RiskFinder {
 public:
  /// Searches see later changes to `design`, which must stay as it is while a risk is blocked.
  RiskFinder(Survey& survey, const Subgraph& design);

  /// The path is empty if the design has the demand's own link, or if nothing is left to ask for.
  bool find(DemandIndex demand, std::span<const Risk> faults);
  std::span<const EdgeIndex> path() const { return path_; }
  void append_elements(DemandIndex demand, std::vector<Risk>& risks);
  void set_blocked(std::span<const Risk> risks, bool blocked);
  bool is_cut_off_at_an_end(DemandIndex demand, std::uint32_t most,
                            std::vector<Risk>& faults) const;
  std::uint64_t steps() const { return own_steps_ + paths_.steps(); }

  /// A path may take this share of its limit.
  double share = 1;

 private:
  bool find_within(const WeightedEdge& demand, double stretch);
  void set_group_blocked(Risk risk, bool blocked);

  Survey& survey_;
  const Brief& brief_;
  const Subgraph& design_;
  /// Without groups, a risk is the element of `paths_` that lies this far before it. With them, the
  /// elements are links, and a risk blocks all that it takes.
  std::optional<Risk> first_element_;
  PathFinder paths_;
  std::span<const EdgeIndex> path_;
  std::vector<bool> is_blocked_;
  /// All 0 between calls.
  std::vector<std::uint8_t> is_listed_;
  /// By link, how many blocked risks take it.
  std::vector<std::uint32_t> hits_;
  std::uint64_t own_steps_ = 0;
};

class PlanCertifier : public PathPacking<RiskFinder> {
 public:
  /// A proof gives this share, so that it covers every path that the check would pass.
  static constexpr double lenient = 1 + 1e-9;

  PlanCertifier(Survey& survey, const Subgraph& design, double share = 1)
      : PathPacking({survey, design}, survey.brief().network.request.faults) {
    finder().share = share;
  }
};

}  // namespace lockstep::detail
