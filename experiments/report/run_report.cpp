#include "lockstep/experiments/report/run_report.hpp"

#include <algorithm>
#include <map>

#include "lockstep/experiments/algorithm/labelling.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/report/drawing.hpp"
#include "lockstep/experiments/report/page.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::experiments::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_plotted_rounds = 3000;
/// A problem's views hold the whole graph on the root, which a larger run must not.
constexpr std::uint64_t most_held_edges = 500'000;

/// Of each stretch of rounds, the busiest of every phase.
void add_traffic(const fs::path& directory, std::uint64_t active_rounds, Json& data) {
  const std::uint64_t per_point = active_rounds / most_plotted_rounds + 1;
  std::map<std::pair<std::uint64_t, std::string>, Json> busiest;
  std::uint64_t row = 0;
  read_rows(directory / run_file::rounds, 4, [&](const Fields& fields) {
    Json& point = busiest[{row++ / per_point, std::string(fields[1])}];
    if (!point.is_null() && point["bytes"] >= whole_number(fields[3])) return;
    point = {{"round", whole_number(fields[0])},
             {"phase", fields[1]},
             {"messages", whole_number(fields[2])},
             {"bytes", whole_number(fields[3])}};
  });
  data["rounds_per_point"] = per_point;
  data["traffic"] = Json::array();
  for (auto& [key, point] : busiest) data["traffic"].push_back(std::move(point));
}

void add_graph_views(const Folder& folder, const Json& summary, const Registry& registry,
                     Json& data) {
  const Problem* problem = problem_of(summary, registry);
  const fs::path& directory = folder.path();
  NamedGraph stored = read_stored_graph(directory);
  const Graph& graph = stored.graph;
  std::optional<EdgeSet> subgraph;
  if (const std::optional<Graph> chosen = read_stored_subgraph(folder, problem, stored)) {
    if (chose_among_links(summary)) {
      const Graph listed = stored.attributes.with_parallel_links(graph);
      std::vector<WeightedEdge> links;
      std::ranges::set_union(listed.edges(), chosen->edges(), std::back_inserter(links));
      stored.graph = Graph::with_parallel_edges(graph.shape(), std::move(links));
    }
    subgraph = lockstep::detail::edges_also_in(graph, *chosen);
  }
  const EdgeSet kept = subgraph.value_or(EdgeSet(graph.edge_count()));
  if (problem != nullptr) problem->add_report_data(summary, graph, kept, data);
  if (fs::exists(directory / run_file::senders) && graph.vertex_count() > 0) {
    data["drawing"] = drawing_of(directory, stored, subgraph, registry);
    const std::string ids = summary.value("told", Json::object()).value("ids", "names");
    if (ids != "none")
      data["drawing"]["ids"] =
          ids_by_vertex(vertices_in_id_order(ids, summary.at("seed"), graph.vertex_count()));
  }
}

}  // namespace

std::string run_report(const Folder& folder, const Json& summary, const Registry& registry) {
  const Problem* problem = problem_of(summary, registry);
  const fs::path& directory = folder.path();
  Json data = {{"summary", summary},
               {"config", lockstep::detail::read_whole_file(directory / run_file::config)}};
  // JavaScript's numbers end at 2^53.
  data["seed"] = summary.at("seed").dump();
  if (summary.contains("failures")) data["failures"] = failures_in_words(summary["failures"]);
  if (summary.contains("told")) data["told"] = told_in_words(summary["told"]);
  std::uint64_t active_rounds = 0;
  for (const Json& phase : summary.at("phases"))
    active_rounds += phase.at("active_rounds").get<std::uint64_t>();
  add_traffic(directory, active_rounds, data);
  const Json& graph = summary.at("graph");
  if (graph.value("unlisted_pairs", false) ||
      std::max(graph.at("edges"), graph.at("vertices")) <= most_held_edges) {
    add_graph_views(folder, summary, registry, data);
  }
  return report_page("renderRun", data, problem != nullptr ? problem->report_script() : "");
}

}  // namespace lockstep::experiments::detail
