#pragma once

#include <string>

#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/algorithms/spanners/problem/link_terms.hpp"
#include "lockstep/algorithms/spanners/problem/spanner_bound.hpp"
#include "lockstep/algorithms/spanners/problem/verdict_words.hpp"
#include "lockstep/experiments/algorithm/algorithm.hpp"

namespace lockstep {

class SpannerProgram;

VerifyOptions verify_options_from(const Settings& settings, detail::Progress* progress);

/// Throws InputError, naming --unweighted, if the graph has a negative weight.
void refuse_negative_weights(const LoadedGraph& graph);

namespace detail {

/// What differs between spanner algorithms, as far as other code needs to know.
struct SpannerWays {
  /// Whether it picks among Experiment::links() itself, where there are any.
  bool chooses_links = false;
  /// Set for a spanner without faults that ft-conversion can take as its base.
  std::function<SpannerProgram(Experiment&)> as_base{};
};

std::shared_ptr<const experiments::Problem> spanner_problem(SpannerWays ways);

/// Null if the algorithm builds no spanner.
const SpannerWays* spanner_ways(const Algorithm& algorithm);

/// Collective: the verdict on the chosen links.
Verdict verify_chosen(const LoadedGraph& graph, const Links& links, const Settings& settings,
                      Progress* progress);

}  // namespace detail

}  // namespace lockstep
