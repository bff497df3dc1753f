#include "lockstep/algorithms/spanners/check/fault_search.hpp"

#include <algorithm>
#include <cmath>

namespace lockstep::detail {
namespace {

/// A power of two that takes a length to where its multiples neither overflow nor lose digits.
double scale_for(double length) {
  if (length > 0x1p512) return 0x1p-512;
  return length < 0x1p-512 ? 0x1p512 : 1;
}

}  // namespace

FaultSearch::FaultSearch(const SearchableGraph& spanner, const SpannerRequest& request,
                         std::uint64_t budget, const Risks* risks)
    : spanner_(spanner),
      request_(request),
      budget_(budget),
      risks_(risks),
      paths_(spanner, risks != nullptr ? FaultKind::edge : request.fault_kind),
      outages_(risks != nullptr ? spanner.graph.edge_count() : 0) {}

void FaultSearch::set_absent(EdgeIndex edge, bool is_absent) {
  is_absent ? ++outages_[edge] : --outages_[edge];
  paths_.set_failed(edge, outages_[edge] != 0);
}

void FaultSearch::set_failed(std::uint32_t part, bool failed) {
  if (risks_ == nullptr) return paths_.set_failed(part, failed);
  for (const EdgeIndex edge : risks_->links_of(part)) set_absent(edge, failed);
}

// Leaves the path's parts in `parts_`.
bool FaultSearch::find_path() {
  if (!paths_.find(edge_, limit_, parts_)) return false;
  if (risks_ == nullptr) return true;
  const std::size_t first = used_.size();
  used_.insert(used_.end(), parts_.begin(), parts_.end());
  parts_.clear();
  for (const EdgeIndex edge : std::span(used_).subspan(first))
    std::ranges::copy(risks_->of(edge), std::back_inserter(parts_));
  std::ranges::sort(parts_);
  parts_.erase(std::unique(parts_.begin(), parts_.end()), parts_.end());
  return true;
}

void FaultSearch::begin(Edge ends) {
  for (const std::uint32_t part : failed_) set_failed(part, false);
  failed_.clear();
  spared_.clear();
  used_.clear();
  edge_ = ends;
  searches_left_ = budget_;
  shortest_found_ = HUGE_VAL;
}

FaultSearch::Result FaultSearch::check(Edge ends, std::span<const Risk> spared, LimitUnder limit) {
  begin(ends);
  spared_.assign(spared.begin(), spared.end());
  limit_under_ = std::move(limit);
  return branch();
}

FaultSearch::Result FaultSearch::check(const WeightedEdge& edge) {
  begin(edge.ends());
  const double length = spanner_.graph.weighted() ? edge.weight : 1;
  const double scale = scale_for(length);
  paths_.scale_lengths(scale);
  limit_ = request_.stretch * (length * scale);
  if (spanner_.graph.weighted()) limit_ *= 1 + length_tolerance;
  const Result result = branch();
  if (result == Result::safe && length > 0) measure_stretch(length * scale);
  return result;
}

Witness FaultSearch::witness() const {
  Witness witness{edge_};
  std::vector<std::uint32_t> parts = failed_;
  std::ranges::sort(parts);
  if (request_.fault_kind == FaultKind::vertex) return {edge_, parts};
  for (const EdgeIndex part : parts) {
    witness.failed_edges.push_back(
        {spanner_.graph.edge(part).source, spanner_.graph.edge(part).target});
  }
  return witness;
}

// Only an edge that might beat the worst so far needs its shortest path.
void FaultSearch::measure_stretch(double length) {
  while (shortest_found_ / length > stretch_reached_ &&
         paths_.find(edge_, shortest_found_ * (1 - length_tolerance), parts_) &&
         paths_.length() < shortest_found_) {
    shortest_found_ = paths_.length();
  }
  stretch_reached_ = std::max(stretch_reached_, shortest_found_ / length);
}

// Finds paths whose breakable parts are disjoint, until there are more than `faults_left`.
// Otherwise gives the one with the fewest such parts, or nothing if there is no path at all.
std::optional<FaultSearch::Result> FaultSearch::pack_paths(std::size_t faults_left,
                                                           std::vector<std::uint32_t>& narrowest) {
  std::optional<Result> result;
  blocked_.clear();
  for (std::size_t found = 0; !result; ++found) {
    if (searches_left_ == 0) {
      result = Result::out_of_budget;
      break;
    }
    --searches_left_;
    if (!find_path()) {
      if (found == 0) result = Result::broken;
      break;
    }
    shortest_found_ = std::min(shortest_found_, paths_.length());
    std::erase_if(parts_,
                  [&](std::uint32_t part) { return std::ranges::count(spared_, part) != 0; });
    if (found == faults_left || parts_.empty()) {
      result = Result::safe;
      break;
    }
    if (found == 0 || parts_.size() < narrowest.size()) narrowest = parts_;
    for (const std::uint32_t part : parts_) set_failed(part, true);
    blocked_.insert(blocked_.end(), parts_.begin(), parts_.end());
  }
  for (const std::uint32_t part : blocked_) set_failed(part, false);
  return result;
}

FaultSearch::Result FaultSearch::branch() {
  if (limit_under_) {
    limit_ = limit_under_(failed_) * (1 + length_tolerance);
    if (limit_ == HUGE_VAL) return Result::safe;
  }
  std::vector<std::uint32_t> choices;
  if (const auto settled = pack_paths(request_.faults - failed_.size(), choices)) return *settled;
  const std::size_t spared_before = spared_.size();
  for (const std::uint32_t part : choices) {
    failed_.push_back(part);
    set_failed(part, true);
    if (const Result result = branch(); result != Result::safe) return result;
    set_failed(part, false);
    failed_.pop_back();
    // Every set with this part has now been tried.
    spared_.push_back(part);
  }
  spared_.resize(spared_before);
  return Result::safe;
}

}  // namespace lockstep::detail
