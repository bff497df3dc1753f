#include "lockstep/algorithms/spanners/problem/verdict_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/labels.hpp"

namespace lockstep::detail {
namespace {

using experiments::figure;
using experiments::Json;
using experiments::shown;

Json ends_as_json(Edge edge, const NameOf& name_of) {
  return Json::array({name_of(edge.source), name_of(edge.target)});
}

std::string ends_in_words(const Json& ends) {
  return fmt::format("({}, {})", shown(ends.at(0)), shown(ends.at(1)));
}

std::string failures_in_words(const Json& witness) {
  std::vector<std::string> kinds;
  for (const std::string kind : {"vertices", "edges", "groups"}) {
    std::vector<std::string> failed;
    for (const Json& part : witness.value("failed_" + kind, Json::array()))
      failed.push_back(part.is_array() ? ends_in_words(part) : shown(part));
    if (!failed.empty()) kinds.push_back(fmt::format("{} {{{}}}", kind, fmt::join(failed, ", ")));
  }
  return kinds.empty() ? "vertices {}" : fmt::format("{}", fmt::join(kinds, " and "));
}

}  // namespace

Json failures_as_json(const Witness& witness, const NameOf& name_of) {
  Json failures = {{"failed_vertices", Json::array()}, {"failed_edges", Json::array()}};
  for (const VertexId vertex : witness.failed_vertices)
    failures["failed_vertices"].push_back(name_of(vertex));
  for (const Edge edge : witness.failed_edges)
    failures["failed_edges"].push_back(ends_as_json(edge, name_of));
  for (const std::string& group : witness.failed_groups) failures["failed_groups"].push_back(group);
  for (const Edge edge : witness.edges_of_groups)
    failures["edges_of_groups"].push_back(ends_as_json(edge, name_of));
  return failures;
}

Json verdict_as_json(const Verdict& verdict, const NameOf& name_of) {
  if (verdict.valid()) return {{"valid", true}};
  if (const auto& excess = verdict.excess) {
    return {{"valid", false},
            {"excess",
             {{"vertex", excess->vertex ? Json(name_of(*excess->vertex)) : Json()},
              {"amount", figure(excess->amount)},
              {"limit", figure(excess->limit)}}}};
  }
  if (!verdict.witness) return {{"valid", nullptr}, {"unchecked_edges", verdict.unchecked_edges}};
  const Witness& witness = *verdict.witness;
  Json found = {{"edge", ends_as_json(witness.edge, name_of)}};
  found.update(failures_as_json(witness, name_of));
  found["graph_distance"] = figure(witness.graph_distance);
  found["spanner_distance"] = figure(witness.spanner_distance);
  if (witness.limit) found["limit"] = figure(*witness.limit);
  return {{"valid", false}, {"witness", found}};
}

std::string reason_in(const Json& verdict) {
  if (verdict.at("valid").is_null()) {
    return fmt::format("the budget ran out on {} edge(s); raise it with --set verify_budget=N",
                       shown(verdict.at("unchecked_edges")));
  }
  if (verdict.contains("excess")) {
    const Json& excess = verdict["excess"];
    if (excess.at("vertex").is_null()) {
      return fmt::format("the new links come to {}, and the budget is {}",
                         shown(excess.at("amount")), shown(excess.at("limit")));
    }
    return fmt::format("{} has degree {}, and its limit is {}", shown(excess.at("vertex")),
                       shown(excess.at("amount")), shown(excess.at("limit")));
  }
  const Json& witness = verdict.at("witness");
  const auto distance = [&](const char* name) {
    return witness.at(name).is_null() ? "infinity" : witness.at(name).dump();
  };
  const bool is_listed = witness.contains("limit");
  return fmt::format(
      "with failed {}, the ends of {} {} are at distance {} in the graph and {} in the spanner{}",
      failures_in_words(witness), is_listed ? "the demand" : "edge",
      ends_in_words(witness.at("edge")), distance("graph_distance"), distance("spanner_distance"),
      is_listed ? ", where the most allowed is " + distance("limit") : "");
}

std::string failures_in_brief(const Witness& witness, const NameOf& name_of) {
  std::vector<std::string> parts;
  std::ranges::transform(witness.failed_vertices, std::back_inserter(parts), name_of);
  for (const Edge edge : witness.failed_edges)
    parts.push_back(name_of(edge.source) + " - " + name_of(edge.target));
  std::ranges::copy(witness.failed_groups, std::back_inserter(parts));
  return fmt::format("{}", fmt::join(parts, "; "));
}

experiments::Check check_from(const Verdict& verdict, const LoadedGraph& graph,
                              const Settings& settings) {
  using experiments::Validity;
  const Communicator& ranks = graph.shard.ranks();
  if (verdict.valid()) {
    std::vector<std::string> limits;
    const bool leaves_numbers_unused =
        graph.shard.shape().weighted
            ? request_from(settings).weights_are_costs()
            : !settings.old_rules().silent_on_unused_numbers &&
                  (settings.flag("unweighted") ||
                   ranks.max(has_measures(graph.names.size(), graph.attributes)) != 0);
    if (leaves_numbers_unused) limits.emplace_back("in hops");
    if (const std::string candidates = ranks.broadcast_text(experiments::candidates_of(graph));
        !candidates.empty()) {
      limits.push_back("for the graph of " + candidates);
    }
    if (!settings.text_or_empty("demands").empty()) limits.emplace_back("for the listed pairs");
    if (!settings.text_or_empty("reliable").empty())
      limits.emplace_back("while the reliable vertices hold");
    return {.scope = fmt::format("{}", fmt::join(limits, ", "))};
  }
  const auto labelled = [&](VertexId vertex) {
    return labelled_name(graph.names, graph.attributes, vertex);
  };
  const std::string reason = ranks.is_root() ? reason_in(verdict_as_json(verdict, labelled)) : "";
  return {verdict.witness || verdict.excess ? Validity::invalid : Validity::unknown,
          ranks.broadcast_text(reason)};
}

}  // namespace lockstep::detail
