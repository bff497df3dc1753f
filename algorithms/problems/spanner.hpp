#pragma once

#include <string>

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
  double cost = 0;
  Verdict verdict;
};

/// Collective: a verdict with its reason in words.
experiments::Check check_from(const Verdict& verdict, const LoadedGraph& graph);

}  // namespace detail

}  // namespace lockstep
