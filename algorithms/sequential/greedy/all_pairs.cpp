#include "lockstep/algorithms/sequential/greedy/all_pairs.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

/// A pass takes so many pairs for each vertex. Each later one takes more, up to a limit on memory.
constexpr std::size_t first_pairs_a_vertex = 32;
constexpr std::size_t most_pairs_a_pass = 4'000'000;

bool comes_before(const WeightedEdge& one, const WeightedEdge& other) {
  return one.weight != other.weight ? one.weight < other.weight : one < other;
}

void keep_first(std::vector<WeightedEdge>& pairs, std::size_t count) {
  if (pairs.size() < count) return;
  std::ranges::nth_element(pairs, pairs.begin() + static_cast<std::ptrdiff_t>(count - 1),
                           comes_before);
  pairs.resize(count);
}

/// The first `count` after `done` that no fan covers. If there are so many, the last comes last.
std::vector<WeightedEdge> open_pairs(Fans& fans, const WeightedEdge& done, std::size_t count,
                                     unsigned threads) {
  const PairLengths& lengths = fans.lengths();
  std::vector<std::vector<WeightedEdge>> found(threads);
  parallel_for(threads, threads, [&](std::size_t share) {
    std::vector<WeightedEdge>& own = found[share];
    WeightedEdge last{0, 0, HUGE_VAL};
    for (auto source = static_cast<VertexId>(share); source < lengths.vertices; source += threads) {
      throw_if_cancelled();
      for (VertexId target = source + 1; target < lengths.vertices; ++target) {
        const WeightedEdge pair{source, target, lengths.between(source, target)};
        if (comes_before(done, pair) && comes_before(pair, last) && !fans.cover(pair))
          own.push_back(pair);
      }
      if (own.size() < count + count / 2) continue;
      keep_first(own, count);
      last = own.back();
    }
  });
  std::vector<WeightedEdge> pairs;
  for (const auto& own : found) pairs.insert(pairs.end(), own.begin(), own.end());
  keep_first(pairs, count);
  return pairs;
}

}  // namespace

Graph united(const Graph& graph, std::vector<WeightedEdge> more) {
  std::ranges::sort(more);
  more.erase(std::unique(more.begin(), more.end()), more.end());
  std::vector<WeightedEdge> edges;
  std::ranges::set_union(graph.edges(), more, std::back_inserter(edges));
  return Graph::with_parallel_edges(graph.shape(), std::move(edges));
}

AllPairsSpanner complete_all_pairs(const PairLengths& lengths, const SpannerRequest& request,
                                   Graph start, unsigned threads) {
  Fans fans(lengths, request);
  Graph spanner = std::move(start);
  WeightedEdge done{0, 0, -1};
  for (std::size_t count = first_pairs_a_vertex * lengths.vertices;;
       count = std::max(count, std::min(count + count / 2, most_pairs_a_pass))) {
    std::vector<WeightedEdge> pairs = open_pairs(fans, done, count, threads);
    const bool is_last = pairs.size() < count || pairs.empty();
    if (!is_last) done = pairs.back();
    const Graph seen = united(spanner, std::move(pairs));
    spanner = seen.subgraph(complete_greedily(seen, request, edges_also_in(seen, spanner),
                                              index_order(seen), Certifier::exhaustive, &fans));
    if (is_last) return {std::move(spanner), fans.tight_demands()};
  }
}

}  // namespace lockstep::detail
