// A design that is being changed. Each demand that it has served holds a certificate, and each link
// lists the demands whose certificates use it, so that dropping the link calls only those up again.
#pragma once

#include <optional>

#include "lockstep/algorithms/sequential/plan/risk_finder.hpp"

namespace lockstep::detail {

class Draft {
 public:
  Draft(Survey& survey, const EdgeSet& links);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  const Subgraph& links() const { return links_; }
  PlanCertifier& certifier() { return certifier_; }
  std::uint64_t steps() const { return own_steps_ + certifier_.steps(); }

  /// A change calls up demands and drops links, then buys links, and ends with `commit` or
  /// `roll_back`.
  void call_up(DemandIndex demand) { waiting_.push_back(demand); }
  void drop(EdgeIndex link);
  void buy(EdgeIndex link);
  std::span<const EdgeIndex> bought() const { return bought_; }
  /// One that the change leaves unserved, with its witness in the certifier.
  std::optional<DemandIndex> next_broken(std::uint32_t branches);

  void commit();
  void roll_back();

 private:
  /// A demand's use of a link. It lapses when the demand's version moves on.
  struct Use {
    DemandIndex demand = 0;
    std::uint32_t version = 0;
  };

  void end_change();
  void forget_lapsed(std::vector<Use>& uses) const;

  Subgraph links_;
  PlanCertifier certifier_;
  std::vector<std::vector<Use>> uses_;
  std::vector<std::uint32_t> versions_;
  std::uint64_t own_steps_ = 0;

  // The change under way.
  std::vector<EdgeIndex> dropped_;
  std::vector<EdgeIndex> bought_;
  std::vector<DemandIndex> waiting_;
  std::size_t next_ = 0;
  std::vector<bool> is_renewed_;
  /// The new certificates wait here, as they may use links that will not stay.
  std::vector<std::pair<DemandIndex, EdgeIndex>> new_uses_;
};

}  // namespace lockstep::detail
