#include "lockstep/algorithms/spanners/spanner_program.hpp"

#include <fmt/format.h>

#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {

void detail::check_done_in_time(const Node& node, bool running, Round rounds) {
  if (!running && !node.has_sent()) return;
  throw ModelViolation(
      fmt::format("the program is still at work after the {} rounds declared for it", rounds));
}

void SpannerProgram::add_kept(const KeptEdges& of_copy, const Copy& copy, KeptEdges& all_kept) {
  const std::vector<Port>& outer = copy.ports.value();
  for (std::uint32_t port = 0; port < outer.size(); ++port) {
    all_kept.add(outer[port], of_copy.arcs(Port{port}));
  }
}

Algorithm spanner_algorithm(std::string name, std::string summary,
                            const std::function<SpannerProgram(Experiment&)>& prepare,
                            std::vector<SettingSpec> settings) {
  const auto run = [prepare](Experiment& experiment) {
    // Refinement repairs, so with it a spanner for no faults is a start like any other.
    if (!experiment.settings().flag("refine")) detail::require_no_faults(experiment);
    const SpannerProgram program = prepare(experiment);
    experiment.plan_rounds(program.rounds() + 1);
    experiment.set_subgraph(program.run(experiment.simulation()));
    experiment.mark_announced();
    experiment.report_bound(
        {"rounds before announcing", static_cast<double>(experiment.rounds_so_far() - 1),
         static_cast<double>(program.rounds()), "the algorithm's fixed timetable"});
    if (program.size_bound) {
      experiment.report_bound({"edges", static_cast<double>(experiment.subgraph()->edge_count()),
                               program.size_bound->edges(experiment.shape().vertices),
                               program.size_bound->source});
    }
  };
  return as_algorithm({.name = std::move(name),
                       .summary = std::move(summary),
                       .settings = std::move(settings),
                       .run = run,
                       .as_base = prepare});
}

}  // namespace lockstep
