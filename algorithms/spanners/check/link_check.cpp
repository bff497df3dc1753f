// The check of a spanner that one process holds, where the graph has parallel edges or all pairs.
#include <atomic>
#include <mutex>

#include "lockstep/algorithms/spanners/check/distance.hpp"
#include "lockstep/algorithms/spanners/check/fault_search.hpp"
#include "lockstep/algorithms/spanners/check/sectors.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

SpannerRequest without_faults(SpannerRequest request) {
  request.faults = 0;
  return request;
}

class LinkCheck {
 public:
  LinkCheck(const Graph& graph, const EdgeSet& kept, const std::optional<PairLengths>& unlisted,
            const SpannerRequest& request, const VerifyOptions& options)
      : graph_(graph),
        kept_(kept),
        has_unlisted_pairs_(unlisted.has_value()),
        request_(request),
        budget_(options.budget),
        spanner_(request.has_lengths(graph.shape()) ? graph.subgraph(kept)
                                                    : without_weights(graph.subgraph(kept))),
        whole_spanner_(spanner_.graph, EdgeSet(spanner_.graph.edge_count(), true)),
        pairs_(unlisted || !spanner_.graph.weighted() ? unlisted : pair_lengths_of(graph)) {}

  Verdict run(unsigned threads) {
    parallel_for(threads, threads, [&](std::size_t /*thread*/) { work(); });
    if (!verdict_.witness) return verdict_;
    return {with_distances(*verdict_.witness), 0};
  }

 private:
  /// Until `visit` returns false.
  template <class Visit>
  void for_each_missing_link(VertexId source, Visit visit) const {
    if (pairs_ && has_unlisted_pairs_) {
      const Adjacency::Entry* own = spanner_.out[source].data();
      const Adjacency::Entry* const own_end = own + spanner_.out[source].size();
      for (VertexId target = source + 1; target < pairs_->vertices; ++target) {
        const WeightedEdge pair{source, target, pairs_->between(source, target)};
        bool is_kept = false;
        for (; own != own_end && own->neighbour <= target; ++own)
          is_kept = is_kept || spanner_.graph.edge(own->edge) == pair;
        if (!is_kept && !visit(pair)) return;
      }
      return;
    }
    const auto all = graph_.edges();
    const auto first = std::ranges::lower_bound(all, source, {}, &WeightedEdge::source);
    for (const WeightedEdge& link : std::span(first, all.end())) {
      if (link.source != source) return;
      if (!kept_[&link - graph_.edges().data()] && !visit(link)) return;
    }
  }

  // Vertices are taken in order and each is finished, so the threads have no say in the witness.
  void work() {
    FaultSearch search(spanner_, request_, budget_);
    FaultSearch intact(spanner_, without_faults(request_), budget_);
    std::optional<Sectors> tolerant;
    std::optional<Sectors> no_worse;
    if (pairs_) {
      tolerant.emplace(whole_spanner_, *pairs_, std::size_t{request_.faults} + 1);
      no_worse.emplace(whole_spanner_, *pairs_, 1);
    }
    const auto reached = [&] {
      return std::max(search.stretch_reached(), intact.stretch_reached());
    };
    const auto check = [&](const WeightedEdge& link) {
      if (tolerant && no_worse && tolerant->include(link, request_.stretch)) {
        if (!no_worse->include(link, reached())) intact.check(link);
        return true;
      }
      const FaultSearch::Result result = search.check(link);
      if (result == FaultSearch::Result::safe) return true;
      const std::scoped_lock lock(mutex_);
      if (result == FaultSearch::Result::out_of_budget) {
        ++verdict_.unchecked_edges;
        return true;
      }
      if (!verdict_.witness || link.ends() < verdict_.witness->edge) {
        verdict_.witness = search.witness();
        failed_parts_ = search.failed_parts();
      }
      is_broken_ = true;
      return false;
    };
    while (!is_broken_) {
      const VertexId source = next_source_++;
      if (source >= graph_.vertex_count()) break;
      throw_if_cancelled();
      for_each_missing_link(source, check);
    }
    const std::scoped_lock lock(mutex_);
    verdict_.stretch_reached = std::max(verdict_.stretch_reached, reached());
  }

  /// The witness names a failed link by its ends, which do not tell it from those beside it.
  Witness with_distances(Witness witness) const {
    EdgeSet in_graph(graph_.edge_count(), true);
    EdgeSet in_spanner = kept_;
    for (EdgeIndex link = 0, part = 0; link < graph_.edge_count(); ++link) {
      if (!kept_[link]) continue;
      if (request_.fault_kind == FaultKind::edge && std::ranges::count(failed_parts_, part) != 0)
        in_graph[link] = in_spanner[link] = false;
      ++part;
    }
    const Witness of_vertices{witness.edge, witness.failed_vertices};
    witness.spanner_distance =
        distance_after_failures(graph_.subgraph(in_spanner), of_vertices, request_);
    witness.graph_distance =
        pairs_ && has_unlisted_pairs_
            ? pairs_->between(witness.edge.source, witness.edge.target)
            : distance_after_failures(graph_.subgraph(in_graph), of_vertices, request_);
    return witness;
  }

  const Graph& graph_;
  const EdgeSet& kept_;
  bool has_unlisted_pairs_;
  const SpannerRequest& request_;
  std::uint64_t budget_;
  SearchableGraph spanner_;
  Subgraph whole_spanner_;
  /// Set wherever all pairs are links, listed or not.
  std::optional<PairLengths> pairs_;

  std::atomic<VertexId> next_source_ = 0;
  std::atomic<bool> is_broken_ = false;
  std::mutex mutex_;
  Verdict verdict_;
  std::vector<std::uint32_t> failed_parts_;
};

}  // namespace

Verdict check_links_here(const Graph& graph, const EdgeSet& kept,
                         const std::optional<PairLengths>& unlisted, const SpannerRequest& request,
                         const VerifyOptions& options) {
  request.validate();
  return LinkCheck(graph, kept, unlisted, request, options).run(options.threads);
}

}  // namespace lockstep::detail
