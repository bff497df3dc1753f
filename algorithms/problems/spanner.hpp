#pragma once

#include <string>

#include "lockstep/algorithms/experiment/link_terms.hpp"
#include "lockstep/algorithms/problems/spanner_bound.hpp"
#include "lockstep/algorithms/verify/verify.hpp"
#include "lockstep/experiments/trial/problem.hpp"

namespace lockstep {

VerifyOptions verify_options_from(const Settings& settings, detail::Progress* progress);

/// Throws InputError, naming --unweighted, if the graph has a negative weight.
void refuse_negative_weights(const LoadedGraph& graph);

namespace detail {

/// The problem of every spanner algorithm.
const experiments::Problem& spanner_problem();

/// Its Check::details.
struct SpannerCheck {
  /// Of the edges that did not exist already.
  double cost = 0;
  Verdict verdict;
  double weight = 0;
  double forest_weight = 0;
  std::uint32_t max_degree = 0;
  std::optional<std::uint64_t> existing_edges{};
  std::optional<spanners::Optimality> optimality{};
};

/// Collective: the verdict on the chosen links.
Verdict verify_chosen(const LoadedGraph& graph, const Links& links, const Settings& settings,
                      Progress* progress);

/// Collective: a verdict with its reason and its scope in words.
experiments::Check check_from(const Verdict& verdict, const LoadedGraph& graph,
                              const Settings& settings);

}  // namespace detail

}  // namespace lockstep
