// Looks for failures that leave a missing edge without a short path. Any such set must hit each
// short path, so the search takes one path and tries each of its parts in turn, to depth r. More
// disjoint paths than there are faults left end a branch at once.
#include <algorithm>
#include <atomic>
#include <mutex>

#include <cmath>
#include "lockstep/algorithms/verify/short_path_search.hpp"
#include "lockstep/algorithms/verify/verify.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

/// Sums of lengths are rounded, differently in each order; a path this near the limit is within it.
constexpr double length_tolerance = 1e-12;

/// A power of two that takes a length to where its multiples neither overflow nor lose digits.
double scale_for(double length) {
  if (length > 0x1p512) return 0x1p-512;
  return length < 0x1p-512 ? 0x1p512 : 1;
}

class FaultSearch {
 public:
  enum class Result : std::uint8_t { safe, broken, out_of_budget };

  FaultSearch(const SearchableGraph& spanner, const SpannerRequest& request, std::uint64_t budget)
      : spanner_(spanner),
        request_(request),
        budget_(budget),
        paths_(spanner, request.fault_kind) {}

  Result check(const WeightedEdge& edge) {
    for (const std::uint32_t part : failed_) paths_.set_failed(part, false);
    failed_.clear();
    spared_.clear();
    edge_ = {edge.source, edge.target};
    const double length = spanner_.graph.weighted() ? edge.weight : 1;
    const double scale = scale_for(length);
    paths_.scale_lengths(scale);
    limit_ = request_.stretch * (length * scale) * (1 + length_tolerance);
    searches_left_ = budget_;
    shortest_found_ = HUGE_VAL;
    const Result result = branch();
    if (result == Result::safe && length > 0) measure_stretch(length * scale);
    return result;
  }

  /// Over the safe edges so far.
  double stretch_reached() const { return stretch_reached_; }

  /// After a check that found the edge broken.
  Witness witness() const {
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

 private:
  /// Only an edge that might beat the worst so far needs its shortest path, which without weights
  /// is the one found.
  void measure_stretch(double length) {
    while (spanner_.graph.weighted() && shortest_found_ / length > stretch_reached_ &&
           paths_.find(edge_, shortest_found_ * (1 - length_tolerance), parts_) &&
           paths_.length() < shortest_found_) {
      shortest_found_ = paths_.length();
    }
    stretch_reached_ = std::max(stretch_reached_, shortest_found_ / length);
  }

  /// Finds paths whose breakable parts are disjoint, until there are more than `faults_left`.
  /// Otherwise gives the one with the fewest such parts, or nothing if there is no path at all.
  std::optional<Result> pack_paths(std::size_t faults_left, std::vector<std::uint32_t>& narrowest) {
    std::optional<Result> result;
    blocked_.clear();
    for (std::size_t found = 0; !result; ++found) {
      if (searches_left_ == 0) {
        result = Result::out_of_budget;
        break;
      }
      --searches_left_;
      if (!paths_.find(edge_, limit_, parts_)) {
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
      for (const std::uint32_t part : parts_) paths_.set_failed(part, true);
      blocked_.insert(blocked_.end(), parts_.begin(), parts_.end());
    }
    for (const std::uint32_t part : blocked_) paths_.set_failed(part, false);
    return result;
  }

  Result branch() {
    std::vector<std::uint32_t> choices;
    if (const auto settled = pack_paths(request_.faults - failed_.size(), choices)) return *settled;
    const std::size_t spared_before = spared_.size();
    for (const std::uint32_t part : choices) {
      failed_.push_back(part);
      paths_.set_failed(part, true);
      if (const Result result = branch(); result != Result::safe) return result;
      paths_.set_failed(part, false);
      failed_.pop_back();
      // Every set with this part has now been tried.
      spared_.push_back(part);
    }
    spared_.resize(spared_before);
    return Result::safe;
  }

  const SearchableGraph& spanner_;
  const SpannerRequest& request_;
  std::uint64_t budget_;
  ShortPathSearch paths_;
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

}  // namespace

Verdict check_by_search(const Shard& graph, const Shard& spanner, const SpannerRequest& request,
                        const VerifyOptions& options) {
  Graph whole = replicate_graph(spanner);
  if (whole.weighted() && request.weights_are_costs()) whole = without_weights(whole);
  const SearchableGraph searchable(std::move(whole));
  const unsigned threads = graph.ranks().threads(options.threads);
  std::mutex verdict_mutex;
  Verdict verdict;
  std::atomic<std::uint32_t> next = 0;
  std::atomic<bool> found = false;

  // Vertices are taken in order and each is finished, so the first broken edge is among those
  // found.
  const auto work = [&](std::size_t /*thread*/) {
    FaultSearch search(searchable, request, options.budget);
    bool found_here = false;
    const auto check = [&](const WeightedEdge& edge) {
      const auto result = found_here ? FaultSearch::Result::safe : search.check(edge);
      if (result == FaultSearch::Result::safe) return;
      const std::scoped_lock lock(verdict_mutex);
      if (result == FaultSearch::Result::out_of_budget) {
        ++verdict.unchecked_edges;
        return;
      }
      found = found_here = true;
      Witness witness = search.witness();
      if (!verdict.witness || witness.edge < verdict.witness->edge)
        verdict.witness = std::move(witness);
    };
    while (!found) {
      const std::uint32_t vertex = next++;
      if (vertex >= graph.local_count()) break;
      for_each_missing_edge(graph, spanner, LocalIndex{vertex}, check);
    }
    const std::scoped_lock lock(verdict_mutex);
    verdict.stretch_reached = std::max(verdict.stretch_reached, search.stretch_reached());
  };
  Progress silence;
  Progress& progress = options.progress != nullptr ? *options.progress : silence;
  graph.ranks().agree([&] {
    progress.show_during("checking the spanner", [&] { parallel_for(threads, threads, work); });
  });
  return verdict;
}

}  // namespace lockstep::detail
