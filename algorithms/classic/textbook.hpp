// The textbook's node programs, each in the file of its name. To call one from another program, see
// algorithms/steps/steps.hpp.
#pragma once

#include <optional>
#include <set>

#include "lockstep/algorithms/toolkit/cluster.hpp"
#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/sim/engine/copies.hpp"

namespace lockstep::textbook {

/// A node's part of a proper colouring. All nodes have the same `highest`.
struct Colouring {
  std::uint64_t colour = 0;
  std::uint64_t highest = 0;
};

/// Each takes a colouring to one with fewer colours, and all nodes return together.
Protocol<Colouring> linial_colouring(Node& node, Colouring given);
Protocol<Colouring> delta_colouring(Node& node, Colouring given);
Protocol<Colouring> cole_vishkin(Node& node, Colouring given, std::optional<Port> parent);

/// The port of the node's mate.
Protocol<std::optional<Port>> maximal_matching(Node& node);
/// Whether this node is in the set.
Protocol<bool> ghaffari_mis(Node& node);
/// The ports of the forest's edges. The nodes of a component return together.
Protocol<std::set<Port>> minimum_spanning_forest(Node& node);

struct DominationPlan {
  toolkit::Clustering clustering;
  std::uint32_t iterations = 1;
  Schedule schedule = Schedule::sequential;
  /// To within which the clusters' LPs are solved.
  double gap = 0.01;

  Round rounds() const {
    return CopyPlan{iterations, schedule, clustering.rounds_to_solve()}.rounds() + 3;
  }
};

/// What a centre tells a member. Only the first is told the bound on the cluster's LP.
struct DominationShare {
  double x = 0;
  std::optional<double> lower_bound{};
  bool converged = true;
};

struct Domination {
  bool in_set = false;
  /// Its value in a solution of the whole LP.
  double x = 0;
  std::vector<DominationShare> iterations{};
  std::uint32_t times_padded = 0;
};

Protocol<Domination> dominating_set(Node& node, const DominationPlan& plan);

}  // namespace lockstep::textbook

// What several of them share.
namespace lockstep::detail {

std::uint64_t next_prime(std::uint64_t least);
/// Collective. The total is the same however the terms are shared among the ranks.
double sum_over_ranks(const Experiment& experiment, std::span<const double> terms);
/// The output `in_set`, and the figure `set_size`, which it returns.
double report_set(Experiment& experiment, const std::vector<bool>& in_set);
/// Runs a protocol on the identifiers as first colours. It reports the output `colour` and the
/// figure `highest_colour`, which it returns.
double run_colouring(
    Experiment& experiment,
    const std::function<Protocol<textbook::Colouring>(Node&, textbook::Colouring)>& reduce_colours);

}  // namespace lockstep::detail
