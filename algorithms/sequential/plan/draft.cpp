#include "lockstep/algorithms/sequential/plan/draft.hpp"

namespace lockstep::detail {

Draft::Draft(Survey& survey, const EdgeSet& links)
    : links_(survey.brief().graph(), links),
      certifier_(survey, links_),
      uses_(links.size()),
      versions_(survey.brief().demands.size()),
      is_renewed_(versions_.size()) {}

void Draft::forget_lapsed(std::vector<Use>& uses) const {
  std::erase_if(uses, [&](const Use& use) { return use.version != versions_[use.demand]; });
}

void Draft::drop(EdgeIndex link) {
  links_.remove(link);
  dropped_.push_back(link);
  own_steps_ += 20 + uses_[link].size();
  forget_lapsed(uses_[link]);
  for (const Use& use : uses_[link]) waiting_.push_back(use.demand);
}

void Draft::buy(EdgeIndex link) {
  links_.add(link);
  bought_.push_back(link);
}

std::optional<DemandIndex> Draft::next_broken(std::uint32_t branches) {
  for (; next_ < waiting_.size(); ++next_) {
    const DemandIndex demand = waiting_[next_];
    if (is_renewed_[demand]) continue;
    if (!certifier_.certify(demand, branches)) return demand;
    is_renewed_[demand] = true;
    for (const EdgeIndex link : certifier_.certificate()) new_uses_.emplace_back(demand, link);
  }
  return std::nullopt;
}

void Draft::commit() {
  for (const DemandIndex demand : waiting_) ++versions_[demand];
  own_steps_ += 4 * new_uses_.size();
  for (const auto& [demand, link] : new_uses_) {
    std::vector<Use>& uses = uses_[link];
    if (!uses.empty() && uses.back().demand == demand) uses.pop_back();
    if (uses.size() == uses.capacity()) {
      forget_lapsed(uses);
      uses.reserve(2 * uses.size() + 2);
    }
    uses.push_back({demand, versions_[demand]});
  }
  end_change();
}

void Draft::roll_back() {
  for (const EdgeIndex link : bought_) links_.remove(link);
  for (const EdgeIndex link : dropped_) {
    links_.add(link);
    // The demand that stopped this change is the likeliest to stop the next.
    std::vector<Use>& uses = uses_[link];
    const auto culprit = next_ < waiting_.size()
                             ? std::ranges::find(uses, waiting_[next_], &Use::demand)
                             : uses.end();
    if (culprit != uses.end()) std::rotate(uses.begin(), culprit, culprit + 1);
  }
  end_change();
}

void Draft::end_change() {
  for (const DemandIndex demand : std::span(waiting_).first(next_)) is_renewed_[demand] = false;
  dropped_.clear();
  bought_.clear();
  waiting_.clear();
  new_uses_.clear();
  next_ = 0;
}

}  // namespace lockstep::detail
