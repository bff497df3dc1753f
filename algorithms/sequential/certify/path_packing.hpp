// Decides whether a demand keeps a short path under every fault set. It packs disjoint short paths;
// more of them than there are faults settle the matter. Otherwise some element of the first path
// must fail if the demand is to be cut off, so it tries each, and goes on packing from the rest.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/algorithms/sequential/paths/path_finder.hpp"

namespace lockstep::detail {

/// The `Finder` says what a demand and an element are. See PathFinder for what it must do.
template <class Finder>
class PathPacking {
 public:
  /// Branches to allow where an undecided demand costs size, and where it only costs one move.
  static constexpr std::uint32_t thorough = 1U << 14;
  static constexpr std::uint32_t hasty = 1U << 7;
  /// Where the answer is promised to be exact: as many as the check allows by default.
  static constexpr std::uint32_t exhaustive = 1U << 20;

  PathPacking(Finder finder, std::uint32_t faults)
      : finder_(std::move(finder)), fault_limit_(faults) {}

  /// True is always right. False is right unless it took more than `branches` branches to know.
  bool certify(std::uint32_t demand, std::uint32_t branches) {
    demand_ = demand;
    branches_left_ = branches;
    faults_.clear();
    certificate_.clear();
    return !finder_.is_cut_off_at_an_end(demand, fault_limit_, faults_) && survives(0);
  }

  /// After true: the demand stays satisfied while these edges stay. Some may be listed twice.
  std::span<const EdgeIndex> certificate() const { return certificate_; }

  /// After false: the faults that cut the demand off, or those being tried when it gave up.
  std::span<const Element> witness() const { return faults_; }

  /// Nothing is blocked in it between calls of `certify`, nor may be at a call.
  Finder& finder() { return finder_; }
  std::uint64_t steps() const { return finder_.steps(); }

 private:
  /// Each fault is a level of recursion, and threads may have small stacks.
  static constexpr std::size_t deepest_branch = 1000;

  bool survives(std::size_t first_path);
  bool survives_loss_of(std::size_t path);
  std::size_t path_count() const { return path_starts_.size() - 1; }
  std::span<const Element> elements_of(std::size_t first_path, std::size_t end_path) const {
    return {elements_.data() + path_starts_[first_path], elements_.data() + path_starts_[end_path]};
  }

  Finder finder_;
  std::uint32_t fault_limit_;

  std::uint32_t demand_ = 0;
  std::uint32_t branches_left_ = 0;
  std::vector<Element> faults_;
  std::vector<Element> elements_;  // Of a stack of paths, divided by path_starts_.
  std::vector<std::size_t> path_starts_{0};
  std::vector<EdgeIndex> certificate_;
};

// The paths from `first_path` on are disjoint and avoid faults_; both they and faults_ are blocked.
template <class Finder>
bool PathPacking<Finder>::survives(std::size_t first_path) {
  const std::size_t inherited = path_count();
  const std::size_t faults_left = fault_limit_ - faults_.size();
  bool is_unbreakable = false;
  while (!is_unbreakable && path_count() - first_path <= faults_left &&
         finder_.find(demand_, faults_)) {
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

template <class Finder>
bool PathPacking<Finder>::survives_loss_of(std::size_t path) {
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

}  // namespace lockstep::detail
