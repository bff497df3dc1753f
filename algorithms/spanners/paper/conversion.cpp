#include "lockstep/algorithms/spanners/paper/conversion.hpp"

#include <algorithm>
#include <cmath>

#include "lockstep/algorithms/sequential/greedy/greedy.hpp"
#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep {
namespace {

constexpr std::string_view sample_purpose = "sampled";

}  // namespace

double Conversion::iterations_needed(VertexId vertices, std::uint32_t faults,
                                     double keep_probability, double failure_probability) {
  if (faults == 0 && keep_probability == 1) return 1;
  if (keep_probability == 1) return HUGE_VAL;
  const double serves = keep_probability * keep_probability *
                        portable_exp(faults * portable_log(1 - keep_probability));
  const double log_cases = (faults + 2.0) * portable_log(std::max<VertexId>(vertices, 2));
  return std::ceil((log_cases - portable_log(failure_probability)) / serves);
}

VertexId Conversion::sample_bound(VertexId vertices) const {
  return static_cast<VertexId>(std::ceil(std::min(2 * keep_probability, 1.0) * vertices));
}

Protocol<KeptEdges> make_fault_tolerant(Node& node, const Conversion& conversion,
                                        const SpannerProgram& base) {
  KeptEdges kept;
  const CopyFactory join_if_sampled = [&](std::uint32_t iteration) -> std::unique_ptr<Copy> {
    const bool joins = node.random(sample_purpose, iteration).chance(conversion.keep_probability);
    if (iteration == 0 || conversion.schedule == Schedule::sequential)
      node.show_state(joins ? "in the sample" : "left out");
    if (!joins) return nullptr;
    std::unique_ptr<Copy> copy = base.make_copy(kept);
    copy->vertex_count = conversion.sample_bound(node.vertex_count());
    return copy;
  };
  co_await run_copies(node, conversion.copies(base), join_if_sampled, kept);
  node.begin_phase("announce");
  node.show_state("done");
  co_await announce(node, kept);
  co_return kept;
}

EdgeSet convert_greedy(const Graph& graph, const SpannerRequest& request,
                       const Conversion& conversion, std::uint64_t seed) {
  const std::vector<EdgeIndex> order = detail::hubs_first_order(graph);
  EdgeSet kept(graph.edge_count());
  std::vector<bool> sampled(graph.vertex_count());
  std::vector<EdgeIndex> surviving;
  for (std::uint32_t iteration = 0; iteration < conversion.iterations; ++iteration) {
    for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
      sampled[vertex] =
          RandomStream(seed, sample_purpose, vertex, iteration).chance(conversion.keep_probability);
    }
    surviving.clear();
    std::ranges::copy_if(order, std::back_inserter(surviving), [&](EdgeIndex edge) {
      return sampled[graph.edge(edge).source] && sampled[graph.edge(edge).target];
    });
    const EdgeSet spanner = greedy_spanner(graph, request, surviving);
    for (const EdgeIndex edge : surviving) {
      if (spanner[edge]) kept[edge] = true;
    }
  }
  return kept;
}

}  // namespace lockstep
