#include "lockstep/algorithms/registry/outcome.hpp"

#include <any>
#include <utility>

namespace lockstep {

Outcome perform_run(const LoadedGraph& graph, Settings settings, const Registry& registry,
                    RunHooks hooks) {
  experiments::Result result = registry.perform(graph, std::move(settings), std::move(hooks));
  std::optional<CheckedSpanner> spanner;
  if (result.subgraph) {
    spanner.emplace().edges = std::move(*result.subgraph);
    if (const auto* found =
            result.check ? std::any_cast<detail::SpannerCheck>(&result.check->details) : nullptr) {
      spanner->cost = found->cost;
      spanner->verdict = found->verdict;
    }
  }
  return {std::move(result.settings),
          std::move(result.statistics),
          result.sequential,
          std::move(result.findings),
          std::move(spanner),
          result.digest,
          std::move(result.trace),
          std::move(result.senders_by_active_round),
          std::move(result.left_record_in_phase),
          result.effort,
          std::move(result.check),
          std::move(result.decided)};
}

}  // namespace lockstep
