#include "lockstep/algorithms/spanners/problem/spanner.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "lockstep/algorithms/spanners/check/plan_check.hpp"
#include "lockstep/algorithms/spanners/problem/design.hpp"
#include "lockstep/algorithms/spanners/problem/old_formats.hpp"
#include "lockstep/algorithms/spanners/problem/plan_files.hpp"
#include "lockstep/algorithms/spanners/problem/plan_terms.hpp"
#include "lockstep/algorithms/spanners/problem/references.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/problem/stress.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/graph/io/points/places.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/shard/spanning_forest.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/exact_sum.hpp"

namespace lockstep {

namespace detail {

/// Compiled in from spanner.js.
extern const std::string_view spanner_script;

namespace {

using experiments::figure;
using experiments::Json;
using experiments::Line;
using experiments::shown;

std::string shape_text(const Json& spanner) {
  std::string text = fmt::format("weight {}", shown(spanner.at("weight")));
  if (const Json& ratio = spanner.at("weight_over_forest"); ratio.is_number()) {
    text += fmt::format(", {:.3f} times a minimum spanning forest's", ratio.get<double>());
  }
  text += fmt::format("; degree at most {}", shown(spanner.at("max_degree")));
  if (const Json& reached = spanner.at("stretch_reached"); reached.is_number()) {
    text += fmt::format("; stretch {} without faults", shown(reached));
  }
  return text;
}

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

SpannerCheck check_of_edges(const LoadedGraph& graph, const experiments::Result& result,
                            Progress* progress) {
  const Shard& spanner = result.subgraph.value();
  const SpannerRequest request = request_from(result.settings);
  const auto surviving = [&](const Shard& edges) {
    return faults::between_survivors(edges, result.toll.value());
  };
  const std::optional<Shard> survivors =
      result.toll ? std::optional(surviving(graph.shard)) : std::nullopt;
  const Shard& network = survivors ? *survivors : graph.shard;
  const Verdict verdict =
      verify_spanner(network, spanner, request, verify_options_from(result.settings, progress));
  const EdgeTerms& terms = result.terms.value();
  // A valid spanner has the graph's components, which without weights are all that counts.
  const bool has_same_forest = verdict.valid() && !spanner.shape().weighted;
  SpannerCheck details{terms.cost_of(spanner), verdict, total_weight(spanner),
                       spanning_forest_weight(has_same_forest ? spanner : network),
                       max_degree(spanner)};
  if (const auto& existing = terms.existing()) {
    details.existing_edges = survivors ? surviving(*existing).edge_count() : existing->edge_count();
  }
  return details;
}

/// Its figures are on the root.
SpannerCheck check_of_links(const LoadedGraph& graph, const experiments::Result& result,
                            Progress* progress) {
  const Links& links = result.links.value();
  const Shard& lightest = result.subgraph.value();
  SpannerCheck details{cost_of_chosen(links),
                       verify_chosen(graph, links, result.settings, progress)};
  // Of unlisted pairs, the forest is found on the root.
  details.forest_weight = spanning_forest_weight(graph.shard);
  if (const auto& points = graph.attributes.points)
    details.forest_weight = spanning_tree_length(pair_lengths_of(*points));
  ExactSum weight;
  std::vector<std::uint32_t> degrees(lightest.shape().vertices);
  const Graph chosen = links.chosen_graph();
  for (const WeightedEdge& link : chosen.edges()) {
    weight.add(link.weight);
    details.max_degree =
        std::max({details.max_degree, ++degrees[link.source], ++degrees[link.target]});
  }
  details.weight = weight.value();
  if (!result.settings.text_or_empty("keep").empty() || graph.edge_sets.contains("keep") ||
      adds_candidates(result.settings))
    details.existing_edges = std::count(links.existing.begin(), links.existing.end(), true);
  return details;
}

Json figures_of(const SpannerCheck& found, const experiments::Result& result,
                const VertexNames& names) {
  const SpannerRequest request = request_from(result.settings);
  Json spanner = {
      {"edges", result.chosen_edge_count()},
      {"cost", figure(found.cost)},
      {"stretch", figure(result.settings.real("stretch"))},
      {"faults", result.settings.whole("faults")},
      {"fault_kind", result.settings.text("fault_kind")},
      {"weights_are", request.weights_are_costs() ? "costs" : "lengths"},
      {"minimise", request.minimises_cost() ? "cost" : "edges"},
      {"weight", figure(found.weight)},
      {"weight_over_forest", figure(found.weight / found.forest_weight)},
      {"max_degree", found.max_degree},
      // The last digits depend on the order in which a path's lengths were added.
      {"stretch_reached", found.verdict.valid()
                              ? figure(std::round(1e6 * found.verdict.stretch_reached) / 1e6)
                              : Json()}};
  if (found.existing_edges) {
    spanner["existing_edges"] = *found.existing_edges;
    spanner["added_edges"] = result.chosen_edge_count() - *found.existing_edges;
  }
  if (const auto& optimality = found.optimality) {
    spanner["lower_bound"] = figure(optimality->lower_bound);
    spanner["over_lower_bound"] = optimality->is_optimal()
                                      ? Json(1)
                                      : figure(optimality->objective / optimality->lower_bound);
    spanner["optimal"] = optimality->is_optimal();
  }
  spanner.update(
      verdict_as_json(found.verdict, [&](VertexId vertex) { return names.name(vertex); }));
  // The LP knows the weights, and no other costs.
  if (const auto& lp = result.findings.lp;
      lp && !result.links && lp->lower_bound > 0 && found.cost == found.weight) {
    spanner["cost_over_lower_bound"] = figure(found.cost / lp->lower_bound);
  }
  return spanner;
}

class SpannerProblem final : public experiments::Problem {
 public:
  explicit SpannerProblem(SpannerWays ways) : ways_(std::move(ways)) {}

  const SpannerWays& ways() const { return ways_; }

  std::string name() const override { return "spanner"; }
  std::vector<SettingSpec> settings() const override { return spanner_settings(); }

  std::vector<SettingSpec> headline_settings() const override {
    std::vector<SettingSpec> specs = spanner_settings();
    std::erase_if(specs, [](const SettingSpec& spec) {
      return spec.name != "stretch" && spec.name != "faults";
    });
    return specs;
  }

  void restore_defaults(int format_version, Settings& settings) const override {
    restore_old_defaults(format_version, settings);
  }

  bool tells_links_apart(const Settings& settings) const override {
    return detail::tells_links_apart(settings);
  }

  bool takes_unlisted_pairs(const Settings& settings) const override {
    return ways_.chooses_links && counts_lengths(settings) && !asks_for_tiles(settings);
  }

  bool needs_lengths(const Settings& settings) const override { return adds_candidates(settings); }

  std::string subgraph_file() const override { return "spanner.csv"; }
  void admit(const LoadedGraph& graph) const override { refuse_negative_weights(graph); }

  std::vector<experiments::SideFile> side_files(const Settings& settings) const override {
    std::vector<experiments::SideFile> files = plan_files(settings);
    if (const std::string path = settings.text_or_empty("keep"); !path.empty())
      files.push_back({"keep", path});
    return files;
  }

  experiments::Check check(const LoadedGraph& graph, const experiments::Result& result,
                           Progress* progress) const override {
    SpannerCheck details = result.links ? check_of_links(graph, result, progress)
                                        : check_of_edges(graph, result, progress);
    experiments::Check found = check_from(details.verdict, graph, result.settings);
    if (result.settings.flag("lower_bound") && details.verdict.valid() && !result.toll)
      details.optimality = optimality_of(graph, result, progress);
    std::optional<bool> is_impossible;
    if (const auto& excess = details.verdict.excess) {
      is_impossible = is_proved_impossible(graph, result, progress);
      found.reason = fmt::format(
          "{}; in the best that was found, {}",
          *is_impossible
              ? "it is proved that no design keeps within the limits"
              : "no design within the limits was found, but it is not proved that there is none",
          found.reason);
      if (excess->vertex) found.witness = {*excess->vertex};
    }
    graph.shard.ranks().on_root([&] {
      Json figures = figures_of(details, result, graph.names);
      if (is_impossible) figures["proved_impossible"] = *is_impossible;
      if (makes_design(graph, result)) figures["design"] = design_figures(graph, result);
      found.figures = std::make_shared<const Json>(std::move(figures));
    });
    return found;
  }

  std::map<std::string, std::string> tables(const LoadedGraph& graph,
                                            const experiments::Result& result) const override {
    if (!makes_design(graph, result)) return {};
    return design_tables(graph, result);
  }

  bool is_about_output(const Json& summary) const override {
    return summary.at("spanner").contains("design");
  }

  void add_figures(const experiments::Result& result, const VertexNames& /*names*/,
                   Json& summary) const override {
    summary["spanner"] = *result.check.value().figures;
  }

  std::string reason_from_figures(const Json& summary) const override {
    return reason_in(summary.at("spanner"));
  }

  void add_columns(const Json& summary, Json& row) const override {
    row["spanner_edges"] = summary.at("spanner").at("edges");
    row["spanner_cost"] = summary.at("spanner").at("cost");
    if (summary.at("spanner").contains("lower_bound"))
      row["spanner_lower_bound"] = summary.at("spanner").at("lower_bound");
    if (summary.at("spanner").value("design", Json::object()).contains("budget"))
      row["spanner_stretch"] = summary.at("spanner").at("stretch");
  }

  std::vector<Line> describe(const Json& summary) const override {
    const Json& spanner = summary.at("spanner");
    const Json& all = summary.at("graph").at("edges");
    const double share = all == 0 ? 1 : spanner.at("edges").get<double>() / all.get<double>();
    const bool has_groups_too = spanner.value("design", Json::object()).contains("risk_groups") &&
                                spanner.at("fault_kind") != "group";
    std::vector<Line> lines = {
        {"spanner",
         fmt::format("{} of {} edges ({:.1f}%), stretch {}, {} {}{} fault(s)",
                     shown(spanner.at("edges")), shown(all), 100 * share,
                     shown(spanner.at("stretch")), shown(spanner.at("faults")),
                     shown(spanner.at("fault_kind")), has_groups_too ? " or group" : "")},
        {"cost", shown(spanner.at("cost"))}};
    if (const Json ratio = spanner.value("cost_over_lower_bound", Json());
        ratio.is_number() && !spanner.contains("lower_bound")) {
      lines.back().text +=
          fmt::format(", {:.3f} times the proved lower bound of {}", ratio.get<double>(),
                      shown(summary.at("lp").at("lower_bound")));
    }
    if (spanner.contains("added_edges")) {
      lines.back().text +=
          fmt::format(", for {} edge(s) added to the {} that exist",
                      shown(spanner.at("added_edges")), shown(spanner.at("existing_edges")));
    }
    if (spanner.contains("lower_bound")) {
      const Json added = spanner.value("added_edges", spanner.at("edges"));
      const Json objective = spanner.at("minimise") == "cost" ? spanner.at("cost") : added;
      if (objective.is_number() && spanner.at("lower_bound").is_number()) {
        lines.push_back(
            {"quality", spanners::Optimality{objective, spanner.at("lower_bound")}.in_words()});
      }
    }
    if (spanner.value("existing_edges", Json()) == all &&
        !spanner.value("design", Json::object()).contains("candidates")) {
      lines.push_back(
          {"upgrade",
           "every edge of the graph exists already; --set candidates=all offers new ones"});
    }
    if (spanner.contains("max_degree")) lines.push_back({"shape", shape_text(spanner)});
    std::ranges::copy(describe_design(spanner), std::back_inserter(lines));
    if (const Json& metrics = summary.at("metrics"); metrics.contains("edges_before_refining")) {
      std::string sizes =
          fmt::format("{} edges before, ", shown(metrics.at("edges_before_refining")));
      for (const auto& [metric, word] : {std::pair("edges_after_repair", "repaired"),
                                         std::pair("edges_after_pruning", "pruned")}) {
        if (metrics.contains(metric))
          sizes += fmt::format("{} {}, ", shown(metrics.at(metric)), word);
      }
      lines.push_back({"refined", fmt::format("{}{} after", sizes, shown(spanner.at("edges")))});
    }
    return lines;
  }

  bool describes_metric(std::string_view metric) const override {
    return metric.ends_with("_before_refining") || metric.ends_with("_after_repair") ||
           metric.ends_with("_after_pruning");
  }

  std::vector<experiments::Reference> references() const override { return spanner_references(); }

  std::string quality() const override { return "spanner_edges / edges"; }
  std::string_view report_script() const override { return spanner_script; }

  void add_report_data(const Json& summary, const std::filesystem::path& run,
                       const NamedGraph& stored, const EdgeSet& kept, Json& data) const override {
    add_design_data(run, stored, data);
    // The adversary would count on vertices that are gone.
    if (summary.contains("failures") || summary.at("graph").value("unlisted_pairs", false)) return;
    const Json& spanner = summary.at("spanner");
    // It attacks the graph's own edges, with any faults.
    for (const char* term : {"candidates", "demands", "reliable", "risk_groups"}) {
      if (spanner.value("design", Json::object()).contains(term)) return;
    }
    SpannerRequest request{
        spanner.at("stretch"), spanner.at("faults"),
        spanner.at("fault_kind") == "edge" ? FaultKind::edge : FaultKind::vertex};
    // Format 1 does not say.
    if (spanner.value("weights_are", request.stretch == 2 ? "costs" : "") == "costs")
      request.weights_are = SpannerRequest::Weights::costs;
    const Stress stress = stress_test(stored.graph, kept, request);
    data["stress"] = {{"worst", stress.worst},
                      {"cut_apart", stress.cut_apart},
                      {"edges_tried", stress.edges_tried}};
  }

 private:
  bool makes_design(const LoadedGraph& graph, const experiments::Result& result) const {
    return ways_.chooses_links && result.settings.stored_format.value_or(3) >= 3 &&
           is_design(graph, result);
  }

  SpannerWays ways_;
};

}  // namespace

std::shared_ptr<const experiments::Problem> spanner_problem(SpannerWays ways) {
  return std::make_shared<const SpannerProblem>(std::move(ways));
}

const SpannerWays* spanner_ways(const Algorithm& algorithm) {
  const auto* problem = dynamic_cast<const SpannerProblem*>(algorithm.problem.get());
  return problem != nullptr ? &problem->ways() : nullptr;
}

Verdict verify_chosen(const LoadedGraph& graph, const Links& links, const Settings& settings,
                      Progress* progress) {
  if (is_plan(settings)) {
    return verdict_of_root(graph.shard.ranks(), verify_options_from(settings, progress),
                           [&](const VerifyOptions& options) {
                             return check_plan(brief_of(graph, settings, links), links.chosen,
                                               options);
                           });
  }
  const auto& points = graph.attributes.points;
  return verify_links(graph.shard.ranks(), links.graph, links.chosen,
                      points ? std::optional(pair_lengths_of(*points)) : std::nullopt,
                      request_from(settings), verify_options_from(settings, progress));
}

}  // namespace detail

VerifyOptions verify_options_from(const Settings& settings, detail::Progress* progress) {
  VerifyOptions options{static_cast<std::uint64_t>(settings.whole("verify_budget")),
                        settings.count("threads"), progress};
  detail::restore_old_check(settings, options);
  return options;
}

void refuse_negative_weights(const LoadedGraph& graph) {
  if (graph.first_negative_weight.empty()) return;
  throw InputError(
      fmt::format("{} is negative, and so is neither a cost nor a length; add "
                  "--unweighted to ignore the weights",
                  graph.first_negative_weight));
}

}  // namespace lockstep
