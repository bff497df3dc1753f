#include "lockstep/algorithms/spanners/problem/design.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "lockstep/algorithms/spanners/check/plan_check.hpp"
#include "lockstep/algorithms/spanners/problem/candidates.hpp"
#include "lockstep/algorithms/spanners/problem/plan_terms.hpp"
#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/algorithms/spanners/problem/verdict_words.hpp"
#include "lockstep/experiments/record/csv_line.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/experiments/report/stored_fields.hpp"
#include "lockstep/graph/io/labels.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::detail {
namespace {

using experiments::figure;
using experiments::Json;
using experiments::shown;

/// Finding what each link is for takes longer than the check.
constexpr std::uint64_t most_links_of_a_table = 20'000;
constexpr std::size_t most_printed_points = 4;

bool has_table(const LoadedGraph& graph, const experiments::Result& result) {
  const std::uint64_t candidates = result.links ? result.links->count : graph.shard.edge_count();
  return candidates <= most_planned_links && result.chosen_edge_count() <= most_links_of_a_table;
}

std::string plan_text(const LoadedGraph& graph, const Settings& settings, const Links& links,
                      bool is_valid) {
  const std::vector<std::string> labels = vertex_labels(graph.names, graph.attributes);
  const NameOf label_of = [&](VertexId vertex) {
    return labels.empty() || labels[vertex].empty() ? graph.names.name(vertex) : labels[vertex];
  };
  const Brief brief = brief_of(graph, settings, links);
  std::vector<std::optional<Witness>> needs(links.chosen_graph().edge_count());
  if (is_valid)
    needs = needs_of(brief, links.chosen,
                     {static_cast<std::uint64_t>(settings.whole("verify_budget"))});

  std::string text =
      "source,target,source_label,target_label,length,price,status,needed_from,needed_to,"
      "when_failed\n";
  experiments::detail::CsvLine row(graph.names);
  for (EdgeIndex link = 0, place = 0; link < links.graph.edge_count(); ++link) {
    if (!links.chosen[link]) continue;
    const auto [source, target, length] = brief.graph().edge(link);
    const bool exists = links.existing[link];
    row.vertex(source).vertex(target).text(label_of(source)).text(label_of(target));
    row.number(length).number(exists ? 0 : links.costs[link]).text(exists ? "existing" : "new");
    if (const std::optional<Witness>& need = needs[place++]) {
      const std::string failed = failures_in_brief(*need, label_of);
      row.text(label_of(need->edge.source)).text(label_of(need->edge.target));
      row.text(failed.empty() ? "nothing" : failed);
    } else {
      row.blank().blank().blank();
    }
    row.end([&](std::string_view line) { text += line; });
  }
  return text;
}

}  // namespace

bool is_design(const LoadedGraph& graph, const experiments::Result& result) {
  const Settings& settings = result.settings;
  return !asks_for_tiles(settings) && !result.toll &&
         (is_plan(settings) || request_from(settings).has_lengths(graph.shard.shape()) ||
          !settings.text_or_empty("keep").empty() || !settings.text("cost_key").empty());
}

Json design_figures(const LoadedGraph& graph, const experiments::Result& result) {
  const Settings& settings = result.settings;
  Json design = {{"table", has_table(graph, result) ? Json(plan_file) : Json()}};
  if (adds_candidates(settings)) {
    const bool is_flat = measure_of_candidates(graph.names.size(), graph.attributes, settings) ==
                         LengthsFrom::euclidean;
    design["candidates"] = is_flat ? "euclidean" : "great-circle";
  }
  if (!is_plan(settings)) return design;
  const PlanTerms terms = brief_of(graph, settings, result.links.value()).terms;
  if (terms.demands) design["demands"] = terms.demands->size();
  if (!settings.text_or_empty("reliable").empty()) design["reliable"] = terms.reliable.size();
  if (!settings.text_or_empty("risk_groups").empty()) design["risk_groups"] = terms.groups.size();
  if (!terms.degree_limits.empty()) design["degree_limit"] = settings.text("degree_limit");
  if (!terms.budget) return design;
  design["budget"] = figure(*terms.budget);
  design["curve"] = Json::array();
  for (const auto& [stretch, objective] : result.findings.curve)
    design["curve"].push_back({{"stretch", figure(stretch)}, {"objective", figure(objective)}});
  return design;
}

std::vector<experiments::Line> describe_design(const Json& spanner) {
  const Json design = spanner.value("design", Json::object());
  std::vector<std::string> terms;
  for (const auto& [name, words] :
       {std::pair("demands", "{} listed pair(s)"), std::pair("reliable", "{} reliable vertices"),
        std::pair("risk_groups", "{} risk group(s)"),
        std::pair("degree_limit", "degree at most {}")}) {
    if (design.contains(name))
      terms.push_back(fmt::format(fmt::runtime(words), shown(design[name])));
  }
  std::vector<experiments::Line> lines;
  if (!terms.empty()) lines.push_back({"terms", fmt::format("{}", fmt::join(terms, ", "))});
  if (design.contains("budget")) {
    const bool is_cost = spanner.at("minimise") == "cost";
    const std::string budget = fmt::format(
        fmt::runtime(is_cost ? "a cost of {}" : "{} new edge(s)"), shown(design["budget"]));
    std::vector<std::string> points;
    const Json& curve = design.at("curve");
    for (std::size_t at = 0; at < curve.size(); at += 1 + curve.size() / most_printed_points) {
      points.push_back(fmt::format("{:.3g} for {}", curve[at].at("stretch").get<double>(),
                                   shown(curve[at].at("objective"))));
    }
    if (spanner.at("valid") == true) {
      lines.push_back({"budget", fmt::format("stretch {} is the least that was found for {}",
                                             shown(spanner.at("stretch")), budget)});
    }
    if (!points.empty())
      lines.push_back(
          {"curve", fmt::format("stretch {}; {} has more", fmt::join(points, "; "), curve_file)});
  }
  if (design.value("table", Json()).is_string())
    lines.push_back(
        {"links", fmt::format("{} lists them, and what each new one is for", plan_file)});
  return lines;
}

std::map<std::string, std::string> design_tables(const LoadedGraph& graph,
                                                 const experiments::Result& result) {
  const Communicator& ranks = graph.shard.ranks();
  const Settings& settings = result.settings;
  std::map<std::string, std::string> tables;
  if (settings.has("budget")) {
    std::string& text = tables[std::string(curve_file)];
    text = request_from(settings).minimises_cost() ? "stretch,cost\n" : "stretch,new_edges\n";
    for (const auto& [stretch, objective] : result.findings.curve)
      text += fmt::format("{},{}\n", stretch, objective);
  }
  if (ranks.max(ranks.is_root() && has_table(graph, result)) == 0) return tables;
  Links links = result.links ? *result.links : all_links(graph, settings);
  if (!result.links)
    links.chosen = edges_also_in(links.graph, gather_graph(result.subgraph.value()));
  std::string& text = tables[std::string(plan_file)];
  ranks.on_root([&] {
    const experiments::Check& check = result.check.value();
    text = plan_text(
        graph, settings, links,
        check.validity == experiments::Validity::valid || check.figures->contains("excess"));
  });
  return tables;
}

void add_design_data(const std::filesystem::path& directory, const NamedGraph& stored, Json& data) {
  using namespace experiments::detail;
  visit_rows(directory / plan_file, [&](StoredFields row) {
    data["plan"].push_back(
        {{"ends", Json::array({row.vertex(0, stored.names), row.vertex(1, stored.names)})},
         {"length", row.text(4)},
         {"price", row.text(5)},
         {"is_new", row.text(6) == "new"},
         {"need", Json::array({row.text(7), row.text(8), row.text(9)})}});
  });
  const std::filesystem::path demands = directory / run_file::side_table("demands");
  if (!exists(demands)) return;
  data["pairs"] = Json::array();
  const VertexLookup lookup(stored.names, stored.attributes);
  for (const Demand& demand : demands_in(read_whole_file(demands), lookup, stored.graph.directed()))
    data["pairs"].push_back({demand.ends.source, demand.ends.target});
}

}  // namespace lockstep::detail
