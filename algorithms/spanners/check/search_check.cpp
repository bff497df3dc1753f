// The check of a spanner that is spread over ranks, by a search for each missing edge.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "lockstep/algorithms/spanners/check/fault_search.hpp"
#include "lockstep/algorithms/spanners/check/halo.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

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
    return SearchableGraph(
        whole.weighted() && !has_lengths_ ? without_weights(whole) : std::move(whole),
        options_.avoids_hubs);
  }

  HaloCentres centres_of(VertexBatch batch) const {
    HaloCentres centres;
    for (std::uint32_t vertex = batch.first; vertex < batch.end; ++vertex) {
      for_each_missing_edge(graph_, spanner_, LocalIndex{vertex}, [&](const WeightedEdge& edge) {
        const double radius = has_lengths_ ? request_.stretch * edge.weight * (0.5 + 1e-6) +
                                                 std::numeric_limits<double>::denorm_min()
                                           : std::floor((request_.stretch - 1) / 2);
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
