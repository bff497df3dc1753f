#include "lockstep/experiments/replay.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "lockstep/experiments/algorithm/experiment.hpp"
#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/record/comparison.hpp"
#include "lockstep/experiments/record/cone_replay.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/film_tables.hpp"
#include "lockstep/experiments/record/graph_record.hpp"
#include "lockstep/experiments/record/message_text.hpp"
#include "lockstep/experiments/record/old_formats.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/record/tables.hpp"
#include "lockstep/experiments/run.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/experiments/sweep/results.hpp"
#include "lockstep/experiments/sweep/stored_row.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments {
namespace {

using namespace detail;

/// On the root.
void add_history(const Result& result, const VertexNames& names, const std::string& vertex,
                 Replay& replay) {
  const lockstep::detail::NameOfId name_of = name_by_id(result, names);
  const std::vector<VertexId> ids = ids_by_vertex(result.vertices_by_id);
  const auto id_of = [&](VertexId other) -> std::optional<VertexId> {
    if (result.settings.text("ids") == "none") return std::nullopt;
    return ids.empty() ? other : ids[other];
  };
  replay.id = id_of(names.find(vertex).value());
  for (const TracedMessage& message : result.trace) {
    replay.history.push_back({message.round, message.phase, message.sent,
                              names.name(message.neighbour), message.content.size(),
                              lockstep::detail::describe(message, name_of), message.lost,
                              id_of(message.neighbour)});
  }
}

/// Collective, with the result on the root.
std::optional<std::string> first_difference(const Context& context,
                                            const std::filesystem::path& directory,
                                            const Json& stored, const LoadedGraph& graph,
                                            const Result& result) {
  const Problem* problem = context.registry.problem_of(result.settings.text("algorithm"));
  std::optional<std::string> difference;
  for (const Table& table : tables_of(graph, result, problem)) {
    std::optional<TableComparison> comparison;
    context.ranks.on_root([&] { comparison.emplace(directory / table.file_name); });
    table.write([&](std::string_view text) { comparison->expect(text); });
    if (comparison && !difference) {
      difference = comparison->finish(!result.left_record_in_phase &&
                                      !runs_on_in_format_one(stored, table.file_name));
    }
    // Of a run that stopped early, only the rounds so far mean anything.
    if (result.left_record_in_phase) {
      return difference.value_or(fmt::format(
          "round {}, phase {}: a local computation has no result in {}; if results were lost from "
          "that file, --recompute solves them again",
          result.statistics.rounds + 1, *result.left_record_in_phase, run_file::jobs));
    }
  }
  const Json replayed = summarise(graph, result, context.registry, 0);
  context.ranks.on_root([&] {
    if (!difference) difference = compare_summaries(stored, replayed);
  });
  return difference;
}

/// Collective. None, after a note that says why, if the whole run must be replayed.
std::optional<Replay> try_cone(const Context& context, const Folder& folder, const Json& stored,
                               const Settings& settings, const std::string& vertex,
                               const RunHooks& hooks) {
  Replay replay;
  Json shared;
  context.ranks.on_root([&] {
    const ConeReplay cone = replay_cone(context.registry, folder, stored, settings, vertex, hooks);
    hooks.progress->clear();
    if (cone.obstacle) return context.note(*cone.obstacle);
    add_history(cone.result, cone.names, vertex, replay);
    shared = {{"vertices", cone.vertices}, {"difference", cone.difference.value_or("")}};
  });
  shared = from_root(context.ranks, shared);
  if (shared.is_null()) return std::nullopt;
  replay.cone_vertices = shared.at("vertices");
  if (const std::string difference = shared.at("difference"); !difference.empty())
    replay.difference = difference;
  return replay;
}

/// A directory for a run that nobody keeps. Only the root has it.
class Scratch {
 public:
  explicit Scratch(const Communicator& ranks) : is_root_(ranks.is_root()) {
    ranks.on_root([&] {
      path_ = std::filesystem::temp_directory_path() / "lockstep-XXXXXX";
      if (mkdtemp(path_.data()) == nullptr)
        throw std::system_error(errno, std::generic_category(), "cannot make " + path_);
    });
    path_ = ranks.broadcast_text(path_);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    if (std::error_code ignored; is_root_) std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  bool is_root_;
  std::string path_;
};

Replay replay_row(const Context& context, const ReplayRequest& request, std::uint64_t number) {
  StoredRow row = read_row(context, request.directory, number);
  row.config.override_with(request.settings);
  std::optional<Scratch> scratch;
  if (const GivenSetting* out = row.config.find("out"); out == nullptr) {
    row.config.set({"out", {scratch.emplace(context.ranks).path()}, "--out"});
  } else {
    context.ranks.on_root([&] {
      if (std::error_code absent; equivalent(request.directory, out->values.at(0), absent))
        throw InputError("the run would replace the sweep that it is from; choose another --out");
    });
  }
  const RunRecord record = run(context, {.settings = row.config, .force = request.force});
  const Json& summary = record.summary;

  Replay found;
  if (request.vertex)
    found = replay(context, {record.directory, false, request.vertex, request.cone});
  found.messages = summary.at("messages");
  found.digest = summary.at("digest");
  found.active_rounds = 0;
  for (const Json& phase : summary.at("phases"))
    found.active_rounds += phase.at("active_rounds").get<Round>();
  if (!scratch) found.directory = record.directory;
  const std::string status(status_of(summary));
  if (status != row.status || found.digest != row.digest) {
    found.difference =
        fmt::format("row {} of {}{}\n  recorded: {}, digest {}\n  replayed: {}, digest {}", number,
                    sweep_file::results, row.is_unchanged ? "" : ", which has been edited",
                    row.status, row.digest.empty() ? "none" : row.digest, status, found.digest);
  }
  return found;
}

}  // namespace

Replay replay(const Context& context, const ReplayRequest& request) {
  if (request.cone && !request.vertex)
    throw InputError("--cone needs --vertex V, the vertex whose cone is run");
  if (request.row) return replay_row(context, request, *request.row);
  const Communicator& ranks = context.ranks;
  const std::filesystem::path& directory = request.directory;
  Folder folder(directory);
  Json stored;
  lockstep::detail::JobStore jobs;
  ranks.on_root([&] {
    folder.look();
    if (holds_sweep(folder)) {
      throw InputError(
          fmt::format("{} holds a sweep; say which run of its {} to replay with --row N",
                      directory.string(), sweep_file::results));
    }
    if (!request.settings.settings().empty())
      throw InputError(
          "a stored run is replayed as it is; --out and --set are for a row of a sweep");
    stored = read_summary(folder, context.registry);
    drop_restated_figures(stored);
    for (const auto file : {run_file::config, run_file::graph, run_file::rounds}) {
      require_file(directory / file);
    }
    if (request.recompute) return;
    require_file(directory / run_file::jobs);
    jobs = lockstep::detail::JobStore::open_sealed(directory / run_file::jobs);
  });
  const Config config = read_config(ranks, context.registry, directory / run_file::config);
  Settings settings = resolve(config, context.registry).settings;
  if (request.recompute && settings.knows("time_limit") && settings.has("time_limit"))
    context.note("the run had a time_limit, so searches that are made again may find otherwise");
  // The cluster's choice may not suit this machine.
  settings.set("threads", std::int64_t{0});
  lockstep::detail::Progress progress(context.shows_progress_here());
  RunHooks hooks{.job_store = &jobs, .progress = &progress};
  ranks.on_root([&] { hooks.inputs = read_stored_inputs(folder, settings); });
  if (request.cone) {
    if (auto found = try_cone(context, folder, stored, settings, *request.vertex, hooks))
      return std::move(*found);
  }
  LoadedGraph graph = load_stored_graph(ranks, directory);
  hooks.record_senders = is_drawable(graph.shard);
  ranks.on_root([&] {
    add_stored_side_files(
        graph, folder,
        side_files_of(context.registry.problem_of(settings.text("algorithm")), settings));
  });
  if (request.vertex) hooks.watched = find_vertex(graph, *request.vertex);
  Result result = context.registry.perform(graph, std::move(settings), hooks);
  progress.clear();
  if (config.format_version == 1) reduce_to_format_one(result);

  const auto difference = first_difference(context, directory, stored, graph, result);
  const Json shared = from_root(ranks, difference ? Json(*difference) : Json());
  Replay found{shared.is_null() ? std::nullopt : std::optional(shared.get<std::string>()),
               result.statistics.active_rounds.size(),
               result.statistics.traffic.messages,
               hex_digest(result.digest),
               {}};
  if (request.vertex)
    ranks.on_root([&] { add_history(result, graph.names, *request.vertex, found); });
  if (result.toll && hooks.watched)
    found.crashed_in = faults::crash_round(result.toll->crashed, *hooks.watched);
  return found;
}

}  // namespace lockstep::experiments
