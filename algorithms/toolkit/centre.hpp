// The paper's step for any problem: a centre learns its cluster, solves it in a job, and sends the
// vertices and the edges their parts of the solution.
#pragma once

#include "lockstep/algorithms/toolkit/region.hpp"
#include "lockstep/algorithms/toolkit/tree.hpp"
#include "lockstep/algorithms/toolkit/typed_job.hpp"

namespace lockstep::toolkit {

/// One node's part of a Solution.
template <class OfVertex, class OfEdge = Nothing>
struct Answer {
  std::optional<OfVertex> value;
  /// In a directed graph these are of the arcs that leave, and `incoming` of the others.
  std::map<Port, OfEdge> edges;
  std::map<Port, OfEdge> incoming;
};

/// Values for any of a cluster's vertices and edges, by ID.
template <class OfVertex, class OfEdge = Nothing>
struct Solution {
  using Part = Answer<OfVertex, OfEdge>;
  static Part part_from(const Answer<Bytes, Bytes>& sent) {
    return {optional_from_bytes<OfVertex>(sent.value), each_from_bytes<OfEdge>(sent.edges),
            each_from_bytes<OfEdge>(sent.incoming)};
  }

  std::map<VertexId, OfVertex> vertices{};
  /// An undirected edge may have its ends in either order.
  std::map<Edge, OfEdge> edges{};
};

}  // namespace lockstep::toolkit

namespace lockstep::detail {

/// One trip each. The region is null except at a centre, which keeps the other nodes' frames small.
Protocol<std::unique_ptr<toolkit::Region<Bytes>>> gather_region(Node& node,
                                                                toolkit::Cluster& cluster,
                                                                Bytes value);
Protocol<toolkit::Answer<Bytes, Bytes>> scatter_replies(Node& node, const toolkit::Cluster& cluster,
                                                        std::map<VertexId, Bytes> replies);

/// Between those trips, at a centre. Throws ModelViolation on a value for an edge that the cluster
/// lacks.
std::map<VertexId, Bytes> replies_to_members(const Node& node, const toolkit::Cluster& cluster,
                                             std::span<const WeightedEdge> edges,
                                             const toolkit::Solution<Bytes, Bytes>& solution);

/// What the members pass to a job whose first parameter is their Region.
template <auto Function>
using MemberValue =
    typename std::tuple_element_t<0, typename toolkit::JobOf<Function>::Arguments>::Value;

template <auto Function>
Protocol<std::map<VertexId, Bytes>> solve_for_members(Node& node, const toolkit::Cluster& cluster,
                                                      const toolkit::JobOf<Function>& job,
                                                      Bytes input,
                                                      std::vector<WeightedEdge> edges) {
  const Bytes result = co_await lockstep::compute(node, job, std::move(input));
  const auto solution = toolkit::from_bytes<typename toolkit::JobOf<Function>::Result>(result);
  co_return replies_to_members(
      node, cluster, edges,
      {toolkit::each_to_bytes(solution.vertices), toolkit::each_to_bytes(solution.edges)});
}

/// No protocol itself, so that the region is gone while the job waits.
template <auto Function, class... Parameters>
Protocol<std::map<VertexId, Bytes>> begin_solving(Node& node, const toolkit::Cluster& cluster,
                                                  const toolkit::JobOf<Function>& job,
                                                  toolkit::Region<Bytes>& gathered,
                                                  const Parameters&... parameters) {
  auto region = with_values_as<MemberValue<Function>>(std::move(gathered));
  Bytes input = job.input_of(region, parameters...);
  return solve_for_members(node, cluster, job, std::move(input), std::move(region.edges));
}

template <auto Function, class... Parameters>
Protocol<typename toolkit::JobOf<Function>::Result::Part> gather_solve_scatter(
    Node& node, toolkit::Cluster& cluster, const toolkit::JobOf<Function>& job, Bytes value,
    Parameters... parameters) {
  const auto gathered = co_await gather_region(node, cluster, std::move(value));
  std::map<VertexId, Bytes> replies;
  if (gathered) replies = co_await begin_solving(node, cluster, job, *gathered, parameters...);
  const auto sent = co_await scatter_replies(node, cluster, std::move(replies));
  co_return toolkit::JobOf<Function>::Result::part_from(sent);
}

}  // namespace lockstep::detail

namespace lockstep::toolkit {

/// Two trips. The job's function takes the cluster as a Region with each member's `value`, and then
/// the centre's `parameters`. It returns a Solution. An edge's value goes to each end that is a
/// member.
template <auto Function, class... Parameters>
Protocol<typename JobOf<Function>::Result::Part> solve_at_centre(
    Node& node, Cluster& cluster, const JobOf<Function>& job,
    const detail::MemberValue<Function>& value = {}, const Parameters&... parameters) {
  return detail::gather_solve_scatter(node, cluster, job, to_bytes(value), parameters...);
}

}  // namespace lockstep::toolkit
