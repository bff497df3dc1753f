#include "lockstep/experiments/report/run_report.hpp"

#include <algorithm>
#include <map>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/report/page.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/sim/generators/generator.hpp"
#include "lockstep/sim/io/coordinates.hpp"
#include "lockstep/sim/io/labels.hpp"
#include "lockstep/sim/support/file.hpp"

namespace lockstep::experiments::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_plotted_rounds = 3000;
/// A problem's views hold the whole graph on the root, which a larger run must not.
constexpr std::uint64_t most_held_edges = 500'000;

std::uint64_t whole_number(std::string_view field) {
  return std::strtoull(std::string(field).c_str(), nullptr, 10);
}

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

/// Numbered in order of appearance. Empty unless the first output of the vertices is a cluster.
std::vector<std::size_t> read_clusters(const fs::path& file) {
  if (!fs::exists(file)) return {};
  std::map<std::string, std::size_t> numbers;
  std::vector<std::size_t> clusters;
  const auto header = read_rows(file, 0, [&](const Fields& fields) {
    const std::string centre(fields.size() > 1 ? fields[1] : "");
    clusters.push_back(numbers.try_emplace(centre, numbers.size()).first->second);
  });
  return header.size() > 1 && header[1] == "cluster" ? clusters : std::vector<std::size_t>();
}

/// Null without coordinates, as is the point of a vertex that has none.
Json places_of(const fs::path& directory, const NamedGraph& stored, const Catalogue& catalogue) {
  const Config config = read_config({}, catalogue, directory / run_file::config);
  const GivenSetting* spec = config.find("graph");
  const bool is_generated = spec != nullptr && is_generator(spec->values.front());
  const auto coordinates = vertex_coordinates(
      stored.graph.vertex_count(),
      is_generated ? Generator({spec->values.front()}).attributes() : stored.attributes);
  if (!coordinates) return {};
  Json points = Json::array();
  for (const auto& point : coordinates->points)
    points.push_back(point ? Json{point->x, point->y} : Json());
  return {{"points", points}, {"geographic", coordinates->geographic}};
}

Json drawing_of(const fs::path& directory, const NamedGraph& stored, const EdgeSet& kept) {
  const Graph& graph = stored.graph;
  Json drawing = {{"names", Json::array()},
                  {"edges", Json::array()},
                  {"clusters", read_clusters(directory / run_file::vertices)}};
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    drawing["names"].push_back(labelled_name(stored.names, stored.attributes, vertex));
  }
  drawing["labels"] = vertex_labels(stored.names, stored.attributes);
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    drawing["edges"].push_back(
        {graph.edge(edge).source, graph.edge(edge).target, kept[edge] ? 1 : 0});
  }
  // The slider takes the first rounds, as many as fit in a page of reasonable size.
  Json rounds = Json::array();
  std::size_t room = 4 << 20;
  read_rows(directory / run_file::senders, 2, [&](const Fields& fields) {
    room -= std::min(room, fields[1].size() + 60);
    if (room > 0) rounds.push_back({{"round", whole_number(fields[0])}, {"senders", fields[1]}});
  });
  std::size_t row = 0;
  read_rows(directory / run_file::rounds, 4, [&](const Fields& fields) {
    if (row == rounds.size()) return;
    rounds[row++].update({{"phase", fields[1]}, {"messages", whole_number(fields[2])}});
  });
  drawing["rounds"] = std::move(rounds);
  return drawing;
}

void add_graph_views(const Folder& folder, const Json& summary, const Catalogue& catalogue,
                     Json& data) {
  const Problem* problem = problem_of(summary, catalogue);
  const fs::path& directory = folder.path();
  const NamedGraph stored = read_stored_graph(directory);
  const Graph& graph = stored.graph;
  const std::optional<EdgeSet> subgraph = read_stored_subgraph(folder, problem, stored);
  const EdgeSet kept = subgraph.value_or(EdgeSet(graph.edge_count()));
  if (problem != nullptr) problem->add_report_data(summary, graph, kept, data);
  if (fs::exists(directory / run_file::senders) && graph.vertex_count() > 0) {
    data["drawing"] = drawing_of(directory, stored, kept);
    data["drawing"]["places"] = places_of(directory, stored, catalogue);
    data["drawing"]["has_subgraph"] = subgraph.has_value();
  }
}

}  // namespace

std::string run_report(const Folder& folder, const Json& summary, const Catalogue& catalogue) {
  const Problem* problem = problem_of(summary, catalogue);
  const fs::path& directory = folder.path();
  Json data = {{"summary", summary},
               {"config", lockstep::detail::read_whole_file(directory / run_file::config)}};
  // JavaScript's numbers end at 2^53.
  data["seed"] = summary.at("seed").dump();
  if (summary.contains("told")) data["told"] = told_in_words(summary["told"]);
  std::uint64_t active_rounds = 0;
  for (const Json& phase : summary.at("phases"))
    active_rounds += phase.at("active_rounds").get<std::uint64_t>();
  add_traffic(directory, active_rounds, data);
  const Json& graph = summary.at("graph");
  if (std::max(graph.at("edges"), graph.at("vertices")) <= most_held_edges) {
    add_graph_views(folder, summary, catalogue, data);
  }
  return report_page("renderRun", data, problem != nullptr ? problem->report_script() : "");
}

}  // namespace lockstep::experiments::detail
