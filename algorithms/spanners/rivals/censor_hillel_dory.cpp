// The 2-spanner of Censor-Hillel and Dory (2018): within O(log(m / n)) of the fewest edges always,
// in O(log n log max degree) iterations w.h.p. It is the greedy algorithm of Kortsarz and Peleg, in
// which all stars that are densest within two hops compete at once. An iteration takes seven
// rounds.

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/rivals/star_party.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

struct StarResult {
  KeptEdges kept;
  std::uint64_t iterations = 0;
};

Protocol<Grade> highest_within_two_hops(Node& node, Grade own) {
  Grade highest = own;
  node.describe_messages("density_grade:number");
  for (int hop = 0; hop < 2; ++hop) {
    // Silence says as much as the lowest grade.
    if (highest != Grade::below_one) node.broadcast(highest);
    co_await next_round(node);
    for (const Message message : node.inbox()) highest = std::max(highest, message.as<Grade>());
  }
  co_return highest;
}

Protocol<StarResult> censor_hillel_dory(Node& node) {
  node.begin_phase("neighbours");
  const std::vector<VertexId> neighbours = co_await learn_neighbours(node);
  StarParty party(node, neighbours);
  party.tell_neighbours();
  co_await next_round(node);
  party.hear_neighbours();

  for (std::uint64_t iteration = 1;; ++iteration) {
    node.show_iteration(iteration);
    node.begin_phase("densities");
    const Grade own = party.grade();
    const Grade highest = co_await highest_within_two_hops(node, own);

    node.begin_phase("vote");
    const bool is_candidate =
        own >= Grade::one && rounded_exponent(own) == rounded_exponent(highest);
    node.show_state(is_candidate ? "candidate" : "waiting");
    if (is_candidate) party.offer_star(iteration);
    co_await next_round(node);
    party.hear_offers_and_vote();
    co_await next_round(node);
    party.hear_votes_and_buy();
    co_await next_round(node);

    node.begin_phase("update");
    party.hear_purchases_and_tell_kept();
    co_await next_round(node);
    party.hear_kept();
    const bool stops = highest <= Grade::one;
    party.tell_covered(stops);
    co_await next_round(node);
    party.hear_covered();
    party.kept().show(node);
    if (stops) {
      node.show_state("done");
      co_return StarResult{party.kept(), iteration};
    }
  }
}

void run_censor_hillel_dory(Experiment& experiment) {
  require_stretch_two(experiment);
  require_undirected(experiment, "censor-hillel-dory");
  if (experiment.shape().weighted)
    throw InputError(
        "censor-hillel-dory counts edges here, not costs; add --unweighted, or use "
        "ft2-distributed");
  if (request_of(experiment).faults != 0)
    throw InputError(
        "censor-hillel-dory tolerates no faults; use --algorithm ft2-distributed or auto");
  if (experiment.settings().flag("refine")) {
    throw InputError(
        "the nodes of censor-hillel-dory stop in different rounds, so no refinement can follow; "
        "leave out --refine");
  }
  std::vector<StarResult> nodes = experiment.simulation().run_protocol(censor_hillel_dory);
  std::uint64_t iterations = 0;
  for (const StarResult& node : nodes) iterations = std::max(iterations, node.iterations);
  experiment.report("star_iterations", static_cast<double>(experiment.ranks().max(iterations)));
  experiment.set_subgraph(take_kept_edges(std::move(nodes)));
}

}  // namespace

Algorithm censor_hillel_dory_algorithm() {
  return as_algorithm(
      {.name = "censor-hillel-dory",
       .summary = "a 2-spanner within O(log(m/n)) of the optimum, from competing stars",
       .run = run_censor_hillel_dory,
       .default_stretch = 2});
}

}  // namespace lockstep::detail
