#include "lockstep/algorithms/spanners/paper/central_lp.hpp"

#include "lockstep/algorithms/spanners/paper/lp_settings.hpp"
#include "lockstep/sim/shard/collect.hpp"

namespace lockstep::detail {
namespace {

Bytes solve_whole_graph(ByteView input, unsigned threads) {
  ByteReader reader(input);
  const LpRequest request = decode_lp_request(reader);
  const GraphShape shape{reader.number<VertexId>(), reader.plain<bool>(), true};
  const Graph graph(shape, array_from<WeightedEdge>(reader.rest()));
  const ClusterSolution solution =
      solve_fractionally(lp_problem(graph, request.faults), graph.edge_count(), request, threads);
  return ByteWriter().blob(solution.remark).raw(image_of(solution.value_by_edge)).take();
}

const JobKind whole_lp_job("whole-lp", solve_whole_graph, JobKind::Threads::many);

}  // namespace

std::vector<Fraction> solve_central_lp(Experiment& experiment, const LpRequest& request) {
  const Graph graph = gather_graph(experiment.graph());
  ByteWriter input;
  input.raw(encode(request)).number(graph.vertex_count()).plain(graph.directed());
  const Bytes result =
      experiment.compute_on_root(whole_lp_job, input.raw(std::as_bytes(graph.edges())).take());

  std::vector<Fraction> x;
  ByteWriter figures;
  experiment.ranks().on_root([&] {
    ByteReader reader(result);
    const ByteView remark = reader.blob();
    x = array_from<Fraction>(reader.rest());
    double value = 0;
    for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
      value += graph.edge(edge).weight * to_real(x.at(edge));
    }
    figures.plain(value).raw(remark);
  });
  const Bytes shared = experiment.ranks().broadcast(figures.take());
  ByteReader reader(shared);
  const auto value = reader.plain<double>();
  const LpRemark remark = LpRemark::decode(reader.rest());
  experiment.report_lp({value, remark.lower_bound, remark.converged});
  note_unconverged_lps(experiment, remark.converged ? 0 : 1);
  return x;
}

EdgeSet round_by_thresholds(const Graph& graph, const std::vector<Fraction>& x,
                            const std::vector<double>& thresholds, double alpha) {
  EdgeSet kept(graph.edge_count());
  for (EdgeIndex index = 0; index < graph.edge_count(); ++index) {
    const WeightedEdge& edge = graph.edge(index);
    kept[index] = buys(std::min(thresholds[edge.source], thresholds[edge.target]), alpha, x[index]);
  }
  return kept;
}

std::vector<double> draw_thresholds(VertexId vertices, std::uint64_t seed) {
  std::vector<double> thresholds(vertices);
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    thresholds[vertex] = RandomStream(seed, threshold_purpose, vertex).uniform();
  }
  return thresholds;
}

}  // namespace lockstep::detail
