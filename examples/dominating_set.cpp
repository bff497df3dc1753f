#include <lockstep/node_program.hpp>
#include <numeric>
using namespace lockstep;

toolkit::Solution<double> cover_padded(const toolkit::Region<bool>& cluster) {
  lp::CoveringLp<VertexId> program;
  for (const auto& [member, padded] : cluster.values)
    if (padded) program.require(cluster.closed_neighbourhood(member));
  return {program.solve().x};
}
const toolkit::JobOf<cover_padded> cover_job("cover-padded");

Protocol<bool> dominate(Node& node) {
  const toolkit::Clustering clustering(node.vertex_count());
  const auto iteration = [&](Node& copy) -> Protocol<double> {
    toolkit::Cluster cluster = co_await toolkit::decompose(copy, clustering);
    const auto got = co_await toolkit::solve_at_centre(copy, cluster, cover_job, cluster.padded());
    co_return got.value.value_or(0);
  };
  const Round each = clustering.rounds_to_solve();
  const auto x = co_await toolkit::repeat(node, 20, each, Schedule::parallel, iteration);
  const double mean = std::accumulate(x.begin(), x.end(), 0.0) / 20;
  const bool drawn = node.random("round").chance(mean * portable_log(node.max_degree() + 1.0));
  if (drawn) node.broadcast(true);
  co_await next_round(node);
  co_return drawn || node.inbox().empty();
}

void run(Experiment& experiment) {
  experiment.settings().set("knows_max_degree", true);
  const std::vector<bool> in_set = experiment.simulation().run_protocol(dominate);
  experiment.report_vertices("in_set", in_set, [](bool member) { return member ? 1 : 0; });
}

int main(int argc, char** argv) {
  Registry registry = builtin_algorithms();
  registry.add({.name = "dominate", .run = run, .problem = problems::dominating_set()});
  return run_command_line(argc, argv, registry);
}
