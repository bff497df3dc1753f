#include "lockstep/algorithms/spanners/paper/ft2_distributed.hpp"

#include "lockstep/algorithms/spanners/paper/averaging.hpp"
#include "lockstep/algorithms/toolkit/repeated_task.hpp"

namespace lockstep {

Protocol<Ft2Result> ft2_distributed(Node& node, const Ft2Plan& plan) {
  Ft2Result result;
  node.begin_phase("neighbours");
  const Neighbourhood neighbourhood = co_await learn_neighbourhood(node);

  // t times: sample a partition, and let the centre of each cluster C solve LP(C).
  result.iterations =
      co_await clusters::repeat_task(node, plan.copies(), neighbourhood, plan.cluster_lp);

  // Average over the iterations.
  node.show_centre({});
  if (plan.averaging == Averaging::paper) {
    result.x = average_scaled(result.iterations, plan.scale);
  } else {
    node.begin_phase("average");
    result.x = co_await average_tightly(node, neighbourhood, result.iterations);
  }
  for (ClusterAnswer& answer : result.iterations) answer.values = std::vector<std::uint32_t>();
  for (std::size_t edge = 0; edge < result.x.size(); ++edge) {
    const auto [port, arc] = neighbourhood.edges[edge];
    node.show_edge(port, to_real(result.x[edge]), "average", arc);
  }

  // Round with Algorithm 1, each edge by its endpoints.
  node.begin_phase("round");
  const double threshold = node.random(threshold_purpose).uniform();
  for (std::size_t edge = 0; edge < result.x.size(); ++edge) {
    if (buys(threshold, plan.alpha, result.x[edge])) result.kept.keep(neighbourhood.edges[edge]);
  }
  co_await announce(node, result.kept);
  co_return result;
}

}  // namespace lockstep
