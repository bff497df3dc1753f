#include "lockstep/algorithms/spanners/auto/auto_protocol.hpp"

#include "lockstep/algorithms/toolkit/election.hpp"

namespace lockstep::detail {

namespace {

/// One of the two is set.
struct RaceResult {
  std::optional<Election> election;
  std::optional<AutoResult> of_pipeline;
};

Protocol<bool> run_election(Node& node, std::uint32_t most_height, RaceResult& race) {
  race.election = co_await elect_leader(node, most_height);
  co_return true;
}

Protocol<bool> run_pipeline_late(Node& node, const AutoPlan& plan, Round delay, RaceResult& race) {
  co_await idle_until(node, delay);
  race.of_pipeline = co_await auto_pipeline(node, plan);
  co_return true;
}

Protocol<AutoResult> ask_leader(Node& node, const ClusterTask& task, Election election) {
  const Membership membership = election.as_cluster();
  const Neighbourhood neighbourhood = neighbourhood_from(node, std::move(election.neighbours));
  ClusterAnswer answer =
      co_await solve_at_centre(node, neighbourhood, task, membership, election.height);
  AutoResult result;
  result.centre = election.leader;
  result.remark = std::move(answer.remark);
  for (std::size_t edge = 0; edge < answer.values.size(); ++edge) {
    if (answer.values[edge] == 1) result.edges.kept.keep(neighbourhood.edges[edge]);
  }
  co_return result;
}

}  // namespace

Protocol<AutoResult> auto_pipeline(Node& node, const AutoPlan& plan) {
  AutoResult result;
  KeptEdges start;
  if (const auto* ft2 = std::get_if<Ft2Plan>(&plan.start)) {
    result.ft2 = co_await ft2_distributed(node, *ft2);
    result.centre = result.ft2.iterations.front().centre;
    start = std::move(result.ft2.kept);
  } else {
    LocalGreedyResult greedy = co_await local_greedy(node, std::get<LocalGreedyPlan>(plan.start));
    result.centre = greedy.centre;
    start = std::move(greedy.kept);
  }
  result.edges = co_await refine_edges(node, plan.refinement, std::move(start));
  co_return result;
}

Protocol<AutoResult> auto_with_early_finish(Node& node, const AutoPlan& plan) {
  const Round timetable = plan.rounds();
  const Round delay = timetable / 6;
  const auto most_height =
      static_cast<std::uint32_t>(std::min<Round>((timetable - 10) / 8, node.vertex_count()));
  RaceResult race;
  const std::array<ProtocolStart<bool>, 2> runners = {
      [&](Node& copy) { return run_election(copy, most_height, race); },
      [&](Node& copy) { return run_pipeline_late(copy, plan, delay, race); }};
  const CopyFactory make = [&](std::uint32_t index) {
    return make_copy(ProtocolProgram<bool>(runners.at(index)),
                     [](auto& /*program*/, const Copy& /*copy*/) {});
  };
  const CopyPlan both{
      .copies = 2, .schedule = Schedule::parallel, .rounds_each = delay + timetable, .races = true};
  node.begin_phase("elect");
  co_await run_copies(node, both, make);
  if (!race.election) co_return std::move(race.of_pipeline.value());
  co_return co_await ask_leader(node, plan.at_leader, std::move(*race.election));
}

}  // namespace lockstep::detail
