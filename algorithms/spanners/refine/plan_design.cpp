#include "lockstep/algorithms/spanners/refine/plan_design.hpp"

#include <fmt/format.h>

#include "lockstep/algorithms/sequential/plan/least_stretch.hpp"
#include "lockstep/algorithms/sequential/plan/planner.hpp"
#include "lockstep/algorithms/spanners/check/plan_check.hpp"
#include "lockstep/algorithms/spanners/problem/plan_terms.hpp"
#include "lockstep/algorithms/spanners/problem/verdict_words.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/support/encoding.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

Bytes plan_brief(ByteView input, unsigned /*threads*/) {
  ByteReader reader(input);
  const Brief brief = Brief::read(reader);
  const auto effort = reader.plain<double>();
  const std::uint64_t seed = reader.number();
  Plan plan;
  if (brief.terms.budget) {
    plan = plan_within_budget(brief, effort, seed);
  } else {
    Survey survey(brief);
    plan = {plan_links(survey, std::nullopt, effort, seed), survey.stretch};
  }
  ByteWriter result;
  encode_value(plan, result);
  return result.take();
}

const JobKind plan_job("plan", plan_brief);

void refuse_unreachable_limits(const LoadedGraph& loaded, Brief brief) {
  std::erase_if(brief.demands,
                [](const Demand& demand) { return demand.limit == Demand::unlimited; });
  if (brief.demands.empty()) return;
  const auto witness =
      check_plan(brief, EdgeSet(brief.graph().edge_count(), true), {.threads = 1}).witness;
  if (!witness) return;
  const NameOf name_of = [&](VertexId vertex) {
    return labelled_name(loaded.names, loaded.attributes, vertex);
  };
  const std::string failed = failures_in_brief(*witness, name_of);
  throw InputError(fmt::format(
      "demands: no design can keep {} and {} within their limit of {}: with {} failed, {} even if "
      "all links are built",
      name_of(witness->edge.source), name_of(witness->edge.target), witness->limit.value_or(0),
      failed.empty() ? "nothing" : failed,
      witness->graph_distance == HUGE_VAL
          ? "no path joins them"
          : fmt::format("they are {} apart", witness->graph_distance)));
}

}  // namespace

void admit_plan(Experiment& experiment) {
  experiment.ranks().on_root([&] {
    Brief brief = brief_of(experiment.loaded(), experiment.settings(), experiment.links().value(),
                           [&](std::string note) { experiment.note(std::move(note)); });
    if (brief.terms.budget && brief.terms.demands && !brief.has_open_demand()) {
      throw InputError(
          "budget finds the stretch for the demands that have no stretch or limit of their own, "
          "and "
          "here all have one; leave out budget, or those columns");
    }
    refuse_unreachable_limits(experiment.loaded(), std::move(brief));
  });
}

void design_plan(Experiment& experiment, double effort) {
  experiment.begin_searching();
  ByteWriter input;
  experiment.ranks().on_root([&] {
    brief_of(experiment.loaded(), experiment.settings(), experiment.links().value()).write(input);
  });
  input.plain(effort).number(experiment.seed());
  const Bytes result =
      experiment.ranks().broadcast(experiment.compute_on_root(plan_job, input.take()));
  ByteReader reader(result);
  Plan plan;
  decode_value(plan, reader);
  experiment.choose_on_root([&](Links& links) { links.chosen = plan.links; });
  experiment.settings().set("stretch", plan.stretch);
  experiment.findings().curve = std::move(plan.curve);
  experiment.mark_final();
}

}  // namespace lockstep::detail
