#include "lockstep/algorithms/toolkit/cluster_task.hpp"

#include <algorithm>

#include "lockstep/algorithms/toolkit/cluster_tree.hpp"
#include "lockstep/algorithms/toolkit/petition.hpp"

namespace lockstep {

bool some_answer_is(std::span<const ClusterAnswer> answers, std::size_t edge, std::uint32_t value) {
  return std::ranges::any_of(
      answers, [&](const ClusterAnswer& answer) { return answer.values[edge] == value; });
}

Protocol<ClusterAnswer> solve_in_clusters(Node& node, const Neighbourhood& neighbourhood,
                                          const ClusterTask& task,
                                          std::span<const std::uint8_t> marks) {
  detail::begin_cluster_phase(node, task, "decompose");
  if (!task.shown_as.empty()) node.hide_edges();
  const Membership membership = co_await decompose(node, task.decomposition);
  co_return co_await detail::solve_at_centre(node, neighbourhood, task, membership,
                                             task.decomposition.max_radius, marks);
}

Protocol<ClusterAnswer> detail::solve_at_centre(Node& node, const Neighbourhood& neighbourhood,
                                                const ClusterTask& task,
                                                const Membership& membership, std::uint32_t radius,
                                                std::span<const std::uint8_t> marks) {
  ClusterAnswer answer;
  ClusterTree tree(membership, {.max_radius = radius});

  detail::begin_cluster_phase(node, task, "gather");
  node.show_centre(membership.centre);
  Bytes message = describe_member(node, neighbourhood, membership, marks);
  Bundle records = co_await tree.gather(node, message);
  message = Bytes();
  if (records.count > 0) {
    const Petition petition(node, neighbourhood, task, std::exchange(records, {}));
    if (petition.needs_job()) message = co_await task.solve(node, *task.job, petition.job_input());
    message = petition.replies(message, answer.remark);
  }

  detail::begin_cluster_phase(node, task, "scatter");
  // In a statement of its own, which frees the layout before the node waits.
  Protocol<Bytes> scattering = tree.scatter(node, std::move(message), layout_of_values(task));
  message = co_await scattering;

  answer.values = blank_values(neighbourhood, membership.same_cluster);
  fill_values(answer.values, message);
  show_values(node, neighbourhood, task, answer.values);
  answer.centre = membership.centre;
  answer.padded = membership.padded();
  co_return answer;
}

namespace detail {

Bytes run_cluster_solver(ClusterSolver solve, ByteView input, unsigned threads) {
  const ClusterInput given(input);
  return cluster_result(solve(given.cluster, given.parameters, threads));
}

}  // namespace detail
}  // namespace lockstep
