// Looks for failures that leave a missing edge without a short path. Any such set must hit each
// short path, so the search takes one path and tries each of its parts in turn, to depth r. More
// disjoint paths than there are faults left end a branch at once.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "lockstep/algorithms/verify/halo.hpp"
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

/// A range of a rank's vertices.
struct VertexBatch {
  std::uint32_t first = 0;
  std::uint32_t end = 0;
};

/// Checks the edges that a spanner lacks, and adds up the verdict.
class SearchCheck {
 public:
  SearchCheck(const Shard& graph, const Shard& spanner, const SpannerRequest& request,
              const VerifyOptions& options)
      : graph_(graph),
        spanner_(spanner),
        request_(request),
        options_(options),
        has_lengths_(request.has_lengths(graph.shape())) {}

  Verdict run() {
    const Communicator& ranks = graph_.ranks();
    const std::uint64_t most_edges =
        std::max(options_.most_edges_held, 2 * spanner_.edge_count() / ranks.size());
    std::uint32_t done = 0;
    const bool tries_halos = ranks.size() > 1 && spanner_.edge_count() > options_.most_edges_held;
    if (!tries_halos || !check_in_halos(most_edges, done)) {
      check({done, graph_.local_count()}, searchable(replicate_graph(spanner_)), std::identity());
    }
    if (tries_halos) find_witness_again();
    return verdict_;
  }

 private:
  SearchableGraph searchable(Graph whole) const {
    return SearchableGraph(whole.weighted() && !has_lengths_ ? without_weights(whole)
                                                             : std::move(whole));
  }

  HaloCentres centres_of(VertexBatch batch) const {
    HaloCentres centres;
    for (std::uint32_t vertex = batch.first; vertex < batch.end; ++vertex) {
      for_each_missing_edge(graph_, spanner_, LocalIndex{vertex}, [&](const WeightedEdge& edge) {
        const double radius = has_lengths_
                                  ? request_.stretch * edge.weight * (0.5 + 1e-6) +
                                        std::numeric_limits<double>::denorm_min()
                                  : std::floor((request_.stretch * (1 + length_tolerance) - 1) / 2);
        for (const VertexId end : {edge.source, edge.target}) centres.add(end, radius);
      });
    }
    return centres;
  }

  /// Collective. Halves a batch until its halo fits. False if a rank's batches got so small that
  /// the whole spanner would be fetched over and over, as where short paths reach most of it.
  bool check_in_halos(std::uint64_t most_edges, std::uint32_t& done) {
    constexpr std::uint32_t most_batches = 256;
    const Communicator& ranks = graph_.ranks();
    const std::uint32_t count = graph_.local_count();
    for (std::uint32_t size = count; ranks.max(done < count) != 0;) {
      const VertexBatch batch{done, done + std::min(size, count - done)};
      std::optional<Halo> halo = fetch_halo(spanner_, centres_of(batch), has_lengths_, most_edges);
      const bool fits = halo.has_value();
      if (!fits) halo.emplace();
      check(fits ? batch : VertexBatch(), SearchableGraph(std::move(halo->graph)),
            [&](VertexId id) { return halo->place_of(id); });
      if (fits) {
        done = verdict_.witness ? count : batch.end;
      } else {
        size /= 2;
      }
      if (ranks.max(!fits && size <= count / most_batches) != 0) return false;
    }
    return true;
  }

  /// Which failures a search finds depends on the graph that it has, and so on the ranks.
  void find_witness_again() {
    const Communicator& ranks = graph_.ranks();
    const std::optional<Edge> own =
        verdict_.witness ? std::optional(verdict_.witness->edge) : std::nullopt;
    const std::uint64_t flipped =
        ranks.max(own ? ~(std::uint64_t{own->source} << 32 | own->target) : 0);
    if (flipped == 0) return;
    verdict_.witness.reset();
    const WeightedEdge ends{static_cast<VertexId>(~flipped >> 32), static_cast<VertexId>(~flipped),
                            0};
    const Graph whole = gather_graph(graph_);
    const SearchableGraph spanner = searchable(gather_graph(spanner_));
    ranks.on_root([&] {
      FaultSearch search(spanner, request_, ~std::uint64_t{0});
      search.check(*std::ranges::lower_bound(whole.edges(), ends));
      verdict_.witness = search.witness();
    });
  }

  /// Collective. `place_of` gives a vertex's number in `spanner`.
  void check(VertexBatch batch, const SearchableGraph& spanner,
             const std::function<VertexId(VertexId)>& place_of) {
    const unsigned threads = graph_.ranks().threads(options_.threads);
    std::mutex verdict_mutex;
    std::atomic<std::uint32_t> next = batch.first;
    std::atomic<bool> found = false;
    // Vertices are taken in order and each is finished, so the first broken edge is among those
    // found.
    const auto work = [&](std::size_t /*thread*/) {
      FaultSearch search(spanner, request_, options_.budget);
      bool found_here = false;
      const auto check_edge = [&](const WeightedEdge& edge) {
        if (found_here) return;
        const auto result =
            search.check({place_of(edge.source), place_of(edge.target), edge.weight});
        if (result == FaultSearch::Result::safe) return;
        const std::scoped_lock lock(verdict_mutex);
        if (result == FaultSearch::Result::out_of_budget) {
          ++verdict_.unchecked_edges;
          return;
        }
        found = found_here = true;
        Witness witness = search.witness();
        witness.edge = {edge.source, edge.target};
        if (!verdict_.witness || witness.edge < verdict_.witness->edge)
          verdict_.witness = std::move(witness);
      };
      while (!found) {
        const std::uint32_t vertex = next++;
        if (vertex >= batch.end) break;
        for_each_missing_edge(graph_, spanner_, LocalIndex{vertex}, check_edge);
      }
      const std::scoped_lock lock(verdict_mutex);
      verdict_.stretch_reached = std::max(verdict_.stretch_reached, search.stretch_reached());
    };
    Progress silence;
    Progress& progress = options_.progress != nullptr ? *options_.progress : silence;
    graph_.ranks().agree([&] {
      progress.show_during("checking the spanner", [&] { parallel_for(threads, threads, work); });
    });
  }

  const Shard& graph_;
  const Shard& spanner_;
  const SpannerRequest& request_;
  const VerifyOptions& options_;
  bool has_lengths_;
  Verdict verdict_;
};

}  // namespace

Verdict check_by_search(const Shard& graph, const Shard& spanner, const SpannerRequest& request,
                        const VerifyOptions& options) {
  return SearchCheck(graph, spanner, request, options).run();
}

}  // namespace lockstep::detail
