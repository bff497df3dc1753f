#include "lockstep/algorithms/classic/bfs.hpp"

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/classic/checkers.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"

namespace lockstep::detail {
namespace {

void run_bfs(Experiment& experiment) {
  const Settings& settings = experiment.settings();
  const VertexId source = settings.has("source") ? experiment.vertex_named(settings.text("source"))
                                                 : experiment.first_vertex();
  const std::vector<Bfs> nodes = experiment.simulation().run(Bfs{source});

  std::uint64_t reached = 0;
  std::uint64_t farthest = 0;
  for (std::uint32_t place = 0; place < nodes.size(); ++place) {
    if (!experiment.has_finished(LocalIndex{place})) continue;
    const Bfs& node = nodes[place];
    reached += node.distance ? 1 : 0;
    farthest = std::max<std::uint64_t>(farthest, node.distance.value_or(0));
  }
  experiment.report_vertices("distance", nodes, &Bfs::distance);
  experiment.report("reached", static_cast<double>(experiment.ranks().sum(reached)));
  experiment.report("eccentricity", static_cast<double>(experiment.ranks().max(farthest)));
}

}  // namespace

Algorithm bfs_algorithm() {
  return {.name = "bfs",
          .summary = "hop distances from one vertex",
          .settings = {SettingSpec::text("source", std::nullopt, "its name; by default the first")},
          .run = run_bfs,
          .problem = problems::bfs()};
}

}  // namespace lockstep::detail
