#include "lockstep/algorithms/spanners/problem/request.hpp"

#include "lockstep/algorithms/spanners/problem/old_formats.hpp"

namespace lockstep {

std::vector<SettingSpec> spanner_settings() {
  using Spec = SettingSpec;
  return {
      Spec::real("stretch", std::nullopt, 1, 1e6, "how much longer a distance may become"),
      Spec::whole("faults", 0, 0, 1e9, "how many failures the spanner must survive"),
      Spec::choice("fault_kind", "vertex", {"vertex", "edge", "group"}, "what fails"),
      Spec::flag("refine", false, "repair, prune and search afterwards"),
      Spec::real("effort", 1, 0, 1e6, "refinement's search steps, as a multiple of the usual"),
      Spec::real("time_limit", std::nullopt, 0.001, 1e9,
                 "seconds for the run; its searches and its bound do the best they can in them"),
      Spec::whole("round_budget", std::nullopt, 0, 1e9,
                  "the most rounds that auto, or an algorithm with --refine, may take"),
      Spec::whole("refine_radius", std::nullopt, 1, 1e9,
                  "of the tiles that refinement searches; by default what the budget allows"),
      Spec::whole("passes", std::nullopt, 0, 1000,
                  "in which refinement searches; by default 3, or what the budget allows"),
      Spec::whole("verify_budget", 1'000'000, 1, 1e18,
                  "path searches for one edge before the check gives up on it"),
      Spec::choice("weights_are", std::nullopt, {"lengths", "costs"},
                   "costs make every length 1; by default they are lengths, except for ft2-*"),
      Spec::choice("minimise", std::nullopt, {"edges", "cost"},
                   "by default the cost, if weights are costs or cost_key is set"),
      Spec::text("keep", std::nullopt, "a file of edges that must stay, and cost nothing"),
      Spec::choice("candidates", std::nullopt, {"all"},
                   "the graph's links exist, and any two vertices with coordinates may get one"),
      Spec::text("demands", std::nullopt,
                 "a table source,target of the only pairs that count, with a stretch or a limit"),
      Spec::text("reliable", std::nullopt, "a table of vertices that never fail"),
      Spec::text("risk_groups", std::nullopt,
                 "a table group,source,target of links that fail together"),
      Spec::text("degree_limit", std::nullopt,
                 "the most links at a vertex: a number, or an attribute"),
      Spec::real("budget", std::nullopt, 0, 1e300,
                 "the most new edges, or cost; the run finds the least stretch"),
      Spec::flag("hop_limit", false,
                 "with lengths, refine in O(log n) rounds, on paths of few hops only"),
      {"lower_bound", Spec::Type::flag, std::nullopt,
       "prove how far from the optimum the result can be; by default auto does, without a budget"}};
}

std::optional<std::string> planning_setting(const Settings& settings) {
  for (const char* name : {"demands", "reliable", "risk_groups", "degree_limit", "budget"}) {
    if (settings.has(name) && settings.value(name) != SettingValue(std::string())) return name;
  }
  if (settings.text("fault_kind") == "group") return "fault_kind=group";
  return std::nullopt;
}

SpannerRequest request_from(const Settings& settings) {
  using Weights = SpannerRequest::Weights;
  using Objective = SpannerRequest::Objective;
  SpannerRequest request{
      settings.real("stretch"), settings.count("faults"),
      settings.text("fault_kind") == "vertex" ? FaultKind::vertex : FaultKind::edge};
  if (!settings.text("cost_key").empty()) request.minimise = Objective::cost;
  if (const std::string meaning = settings.text_or_empty("weights_are"); !meaning.empty()) {
    request.weights_are = meaning == "costs" ? Weights::costs : Weights::lengths;
  }
  if (const std::string goal = settings.text_or_empty("minimise"); !goal.empty()) {
    request.minimise = goal == "cost" ? Objective::cost : Objective::edges;
  }
  detail::restore_old_request(settings, request);
  return request;
}

}  // namespace lockstep
