#pragma once

#include "lockstep/algorithms/sequential/certify/improvement.hpp"

namespace lockstep::detail {

struct WholeSearch {
  EdgeSet pruned;
  EdgeSet best;
};

/// Whether search_whole applies: short paths are counted in hops, and have more than two.
bool suits_whole_search(const Graph& graph, const SpannerRequest& request, std::uint32_t hop_limit);

/// As `prune` and then `local_search` for a valid spanner whose edges may all change, but on
/// several threads, and with pruning held to a budget. The result does not depend on the threads.
WholeSearch search_whole(const Improvement& spanner, double effort, std::uint64_t seed,
                         unsigned threads);

}  // namespace lockstep::detail
