#include "lockstep/experiments/record/cone_replay.hpp"

#include <fmt/format.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/experiments/record/ball_record.hpp"
#include "lockstep/experiments/record/comparison.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/old_formats.hpp"
#include "lockstep/experiments/record/stored_lines.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/record/tables.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/io/csv.hpp"

namespace lockstep::experiments::detail {
namespace {

using lockstep::detail::GraphRecord;

std::optional<std::string> compare_outputs(const Folder& folder, const Json& summary,
                                           const Problem* problem, const ConeReplay& replay,
                                           VertexId vertex) {
  if (const auto& phase = replay.result.left_record_in_phase) {
    return fmt::format("phase {}: a local computation has no result in {}", *phase, run_file::jobs);
  }
  if (!replay.result.cone.value().owns(vertex))
    return fmt::format("round {}: the vertex has not halted", summary.at("rounds").dump());
  std::string field;
  append_csv_field(field, replay.names.name(vertex));
  for (const VertexLines& lines : lines_of_vertex(replay.names, replay.result, problem, vertex)) {
    // Where all vertices decide in one round, there is no such file.
    if (lines.file_name == run_file::decided && !folder.lists(run_file::decided)) continue;
    const std::string stored =
        stored_lines_naming(folder.path() / lines.file_name, field, lines.at_either_end);
    if (stored != lines.text) return lines.file_name + difference_lines(stored, lines.text);
  }
  return std::nullopt;
}

/// Nodes outside the cone name phases too.
void take_stored_phases(const Folder& folder, std::vector<TracedMessage>& trace) {
  auto message = trace.begin();
  read_rows(folder.path() / run_file::rounds, 2, [&](const Fields& fields) {
    Round round = 0;
    std::from_chars(fields[0].begin(), fields[0].end(), round);
    for (; message != trace.end() && message->round <= round; ++message) message->phase = fields[1];
  });
}

std::optional<std::string> obstacle_to_cone(const Json& summary, const Settings& settings,
                                            const Problem* problem) {
  if (!summary.at("rounds").is_number())
    return "part of this run is sequential, so the cone is the whole graph";
  if (chose_among_links(summary)) return "a run on parallel links is replayed whole";
  if (summary.contains("failures")) return "a run with crashes or loss is replayed whole";
  if (!settings.text("cost_key").empty() || !side_files_of(problem, settings).empty()) {
    return "costs and edges to keep are read for all edges, so the whole graph is replayed";
  }
  if (settings.flag("knows_max_degree") && summary.at("graph").at("directed") == true) {
    return "the largest degree of a directed graph takes all its edges, so the whole graph is "
           "replayed";
  }
  return std::nullopt;
}

}  // namespace

ConeReplay replay_cone(const Registry& registry, const Folder& folder, const Json& summary,
                       const Settings& settings, const std::string& vertex_name, RunHooks hooks) {
  const Problem* problem = registry.problem_of(settings.text("algorithm"));
  if (auto obstacle = obstacle_to_cone(summary, settings, problem)) return {std::move(obstacle)};
  const GraphRecord record(folder.path() / run_file::graph);
  LoadedGraph graph{{}, record.header.names};
  const VertexId vertex = find_vertex(graph, vertex_name);
  const Round rounds = summary.at("rounds");
  hooks.watched = vertex;
  hooks.cone.emplace();
  if (settings.flag("knows_max_degree")) hooks.cone->max_degree = stored_max_degree(record);

  ConeReplay replay;
  // An edge that a neighbour keeps without saying so is known only once that has halted too.
  for (const Round reach : {rounds, rounds + 1}) {
    lockstep::detail::StoredBall ball = read_ball(record, vertex, reach);
    if (reach == rounds && ball.shard.local_count() == record.header.shape.vertices) {
      return {
          fmt::format("the cone is the whole graph: no vertex is more than {} hops away, and the "
                      "run has {} rounds",
                      std::ranges::max(ball.hops), rounds)};
    }
    hooks.cone->last_rounds.clear();
    for (const std::uint32_t hops : ball.hops)
      hooks.cone->last_rounds.push_back(std::min(rounds, reach - hops));
    graph.shard = std::move(ball.shard);
    replay = {std::nullopt, graph.shard.local_count(), graph.names,
              registry.perform(graph, settings, hooks)};
    if (summary.at("format_version") == 1) reduce_to_format_one(replay.result);
    replay.difference = compare_outputs(folder, summary, problem, replay, vertex);
    if (!replay.difference || !replay.result.subgraph) break;
  }
  take_stored_phases(folder, replay.result.trace);
  return replay;
}

}  // namespace lockstep::experiments::detail
