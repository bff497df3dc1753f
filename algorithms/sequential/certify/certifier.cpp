#include "lockstep/algorithms/sequential/certify/certifier.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

// Each fault is a level of recursion, and threads may have small stacks.
constexpr std::size_t deepest_branch = 1000;

}  // namespace

Certifier::Certifier(const Subgraph& subgraph, const SpannerRequest& request, PathRule rule)
    : subgraph_(subgraph),
      finder_(subgraph, rule, request.fault_kind),
      fault_limit_(request.faults) {}

bool Certifier::certify(EdgeIndex demand, std::uint32_t branches) {
  demand_ = demand;
  branches_left_ = branches;
  faults_.clear();
  certificate_.clear();
  return !cut_off_at_an_end() && survives(0);
}

bool Certifier::cut_off_at_an_end() {
  for (const Heading heading : {forward, backward}) {
    const WeightedEdge& ends = subgraph_.graph().edge(demand_);
    const auto arcs = subgraph_.arcs(start_of(ends, heading), heading);
    // A parallel edge leads to the other end, which cannot fail.
    if (arcs.size() > fault_limit_ ||
        std::ranges::count(arcs, start_of(ends, opposite(heading)), &HalfEdge::head) != 0)
      continue;
    for (const HalfEdge& arc : arcs) faults_.push_back(finder_.element(arc));
    return true;
  }
  return false;
}

// The paths from `first_path` on are disjoint and avoid faults_; both they and faults_ are blocked.
bool Certifier::survives(std::size_t first_path) {
  const std::size_t inherited = path_count();
  const std::size_t faults_left = fault_limit_ - faults_.size();
  bool is_unbreakable = false;
  while (!is_unbreakable && path_count() - first_path <= faults_left && finder_.find(demand_)) {
    certificate_.insert(certificate_.end(), finder_.path().begin(), finder_.path().end());
    finder_.append_elements(demand_, elements_);
    is_unbreakable = elements_.size() == path_starts_.back();
    path_starts_.push_back(elements_.size());
    finder_.set_blocked(elements_of(path_count() - 1, path_count()), true);
  }
  const std::size_t packed = path_count() - first_path;
  const bool survived =
      is_unbreakable || packed > faults_left || (packed > 0 && survives_loss_of(first_path));
  finder_.set_blocked(elements_of(inherited, path_count()), false);
  path_starts_.resize(inherited + 1);
  elements_.resize(path_starts_.back());
  return survived;
}

bool Certifier::survives_loss_of(std::size_t path) {
  if (faults_.size() >= deepest_branch) return false;
  finder_.set_blocked(elements_of(path, path + 1), false);
  bool survived = true;
  for (std::size_t at = path_starts_[path]; survived && at < path_starts_[path + 1]; ++at) {
    const Element fault = elements_[at];
    faults_.push_back(fault);
    survived = branches_left_ > 0;
    if (!survived) break;
    --branches_left_;
    finder_.set_blocked({&fault, 1}, true);
    survived = survives(path + 1);
    finder_.set_blocked({&fault, 1}, false);
    if (survived) faults_.pop_back();
  }
  finder_.set_blocked(elements_of(path, path + 1), true);
  return survived;
}

std::span<const Element> Certifier::elements_of(std::size_t first_path,
                                                std::size_t end_path) const {
  return {elements_.data() + path_starts_[first_path], elements_.data() + path_starts_[end_path]};
}

}  // namespace lockstep::detail
