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
#include "lockstep/experiments/report/stored_fields.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::experiments::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_plotted_rounds = 3000;
/// More than a drawing has vertices.
constexpr std::size_t most_listed_crashes = 10'000;
/// A problem's views hold the whole graph on the root, which a larger run must not.
constexpr std::uint64_t most_held_edges = 500'000;

/// Of each stretch of rounds, the busiest of every phase.
void add_traffic(const fs::path& directory, std::uint64_t active_rounds, Json& data) {
  const std::uint64_t per_point = active_rounds / most_plotted_rounds + 1;
  std::map<std::pair<std::uint64_t, std::string>, Json> busiest;
  std::uint64_t row = 0;
  read_rows(directory / run_file::rounds, 4, [&](const Fields& fields) {
    const StoredFields cells{fields};
    Json& point = busiest[{row++ / per_point, cells.text(1)}];
    if (!point.is_null() && point["bytes"] >= cells.whole(3)) return;
    point = {{"round", cells.whole(0)},
             {"phase", cells.text(1)},
             {"messages", cells.whole(2)},
             {"bytes", cells.whole(3)}};
  });
  data["rounds_per_point"] = per_point;
  data["traffic"] = Json::array();
  for (auto& [key, point] : busiest) data["traffic"].push_back(std::move(point));
}

/// [name, round] for each.
Json crashes_in(const fs::path& directory) {
  Json crashes = Json::array();
  visit_rows(directory / run_file::crashed, [&](StoredFields row) {
    if (crashes.size() < most_listed_crashes) crashes.push_back({row.text(0), row.whole(1)});
  });
  return crashes;
}

/// A generator with its parameters, or a file without its folder.
std::string graph_in_title(const fs::path& directory, const Registry& registry) {
  const std::string spec = stored_graph_spec(directory, registry);
  const std::string file = fs::path(spec).filename();
  return is_generator(spec) || file.empty() ? spec : file;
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
  if (problem != nullptr) problem->add_report_data(summary, directory, stored, kept, data);
  if (fs::exists(directory / run_file::senders) && graph.vertex_count() > 0) {
    data["drawing"] = drawing_of(folder, stored, subgraph, registry);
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
  data["graph"] = graph_in_title(directory, registry);
  data["crashes"] = crashes_in(directory);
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
