// A resumed run starts again from round 0, and finds its finished jobs and iterations on file.
// A run that replaces a record is made in a folder inside it, and moves up once it has finished.
#include "lockstep/experiments/run.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/algorithm/advice.hpp"
#include "lockstep/experiments/algorithm/rehearsal.hpp"
#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/input/edge_files.hpp"
#include "lockstep/experiments/input/inputs.hpp"
#include "lockstep/experiments/record/admission.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/film_tables.hpp"
#include "lockstep/experiments/record/given_inputs.hpp"
#include "lockstep/experiments/record/graph_record.hpp"
#include "lockstep/experiments/record/load.hpp"
#include "lockstep/experiments/record/resumption.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/record/tables.hpp"
#include "lockstep/experiments/report/run_report.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/experiments/sweep/code_identity.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/sim/engine/audit.hpp"
#include "lockstep/sim/engine/checkpoint_log.hpp"
#include "lockstep/sim/jobs/job_store.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/memory_limit.hpp"

namespace lockstep::experiments {
namespace {

using namespace detail;
using lockstep::detail::JobStore;

/// Another process began the run that this one was to begin or resume.
struct RunAppeared {};

std::string interrupted_file_of(const Problem* problem) {
  return std::filesystem::path(subgraph_file_of(problem))
      .replace_extension(run_file::interrupted_suffix);
}

class Run {
 public:
  Run(const Context& context, const RunRequest& request)
      : context_(context), ranks_(context.ranks), request_(request) {}

  RunRecord go() {
    Config config =
        read_given_config(ranks_, context_.registry, request_.config_file, request_.settings);
    folder_ = folder_at(config.take("out").value_or(request_.default_out));
    if (request_.resume) look_for_run(config);
    settings_ = resuming_ ? stored_settings(config) : new_settings(config);
    if (resuming_ && root_has(run_file::summary)) {
      RunRecord record = load(context_, folder_.path());
      record.was_finished = true;
      return record;
    }

    std::string failure;
    try {
      const lockstep::detail::ScopedMemoryLimit limit(settings_.whole("memory_limit"));
      return perform();
    } catch (const lockstep::detail::OutOfMemory& error) {
      failure = error.what();
    } catch (const std::bad_alloc&) {
      failure = lockstep::detail::OutOfMemory(opened_ ? "output" : "load").what();
    } catch (const Interrupted&) {
      throw;
    } catch (...) {
      give_up_replacing();
      throw;
    }
    throw std::runtime_error(fmt::format(
        "{}; {}{}", failure, memory_advice(settings_),
        opened_ || resuming_ ? ", and go on with --resume --out " + out().string() : ""));
  }

 private:
  Folder folder_at(const std::filesystem::path& path) const {
    Folder folder(path, [&context = context_](std::string_view text) { context.note(text); });
    ranks_.on_root([&] { folder.look(); });
    return folder;
  }

  /// The directory that the user named.
  const std::filesystem::path& out() const { return (replaced_ ? *replaced_ : folder_).path(); }

  /// The folder of the run that is to replace folder_'s record.
  Folder replacement() const {
    std::string path;
    ranks_.on_root([&] { path = replacement_path(folder_); });
    return folder_at(ranks_.broadcast_text(path));
  }

  /// An earlier start with --force may have left one, and that is then the run to resume.
  void look_for_replacement() {
    if (!root_has(run_file::replacement)) return;
    ranks_.on_root([&] { folder_.lock(); });
    Folder next = replacement();
    if (ranks_.max(next.holds(run_file::summary)) != 0) {
      ranks_.on_root([&] {
        next.lock();
        folder_.take_over(next);
      });
    } else if (ranks_.max(next.holds(run_file::config)) != 0) {
      replaced_ = std::exchange(folder_, std::move(next));
    }
  }

  /// After a failure, which the other ranks may not share. What --resume has a use for stays.
  void give_up_replacing() {
    if (!replaced_ || !opened_ || !ranks_.is_root()) return;
    context_.note(fmt::format("the earlier record in {} is as it was", out().string()));
    std::error_code absent;
    if (file_size(folder_.path() / run_file::jobs, absent) != 0 ||
        folder_.holds(run_file::checkpoints) || lockstep::detail::is_cancelled)
      return;
    jobs_ = {};
    folder_.dissolve();
  }

  bool root_has(std::string_view file) const { return ranks_.max(folder_.has(file)) != 0; }
  bool holds_run() const { return ranks_.max(folder_.holds(run_file::config)) != 0; }

  /// A job script may ask to resume from its first start, when there is nothing to resume.
  void look_for_run(const Config& config) {
    if (folder_.path().empty()) throw InputError("--resume needs --out DIR, the run to finish");
    look_for_replacement();
    resuming_ = holds_run();
    if (resuming_) {
      // A finished run is only read, and may lie where nothing can be written.
      if (!root_has(run_file::summary)) ranks_.on_root([&] { folder_.lock(); });
    } else if (config.find("graph") == nullptr) {
      throw InputError(fmt::format("{} holds no run to resume", folder_.path().string()));
    }
  }

  const Problem* problem_in(const Settings& settings) const {
    return context_.registry.problem_of(settings.text("algorithm"));
  }

  std::vector<SideFile> side_files(const Settings& settings) const {
    return side_files_of(problem_in(settings), settings);
  }

  /// So that the stored config names the files wherever the run is resumed from.
  void make_paths_absolute(Settings& settings) const {
    graph_source(settings);
    std::vector<SideFile> files = side_files(settings);
    for (const char* name : {"graph", "input_table", "vertex_table"})
      files.push_back({name, settings.text_or_empty(name)});
    for (auto& [name, path, read_table] : files) {
      if (path.empty() || path == "-") continue;
      if (ranks_.is_root() && !is_generator(path)) {
        path = std::filesystem::absolute(path).lexically_normal();
      }
      settings.set(name, ranks_.broadcast_text(path));
    }
  }

  Settings new_settings(Config config) {
    inline_crash_file(ranks_, context_.registry, config);
    refuse_unused_faults(config, context_.registry);
    Resolved resolved = resolve(config, context_.registry);
    Settings& settings = resolved.settings;
    make_paths_absolute(settings);
    const std::string& algorithm = settings.text("algorithm");
    for (const GivenSetting& unused : resolved.ignored) {
      context_.note(fmt::format("{}: {} does not use '{}'", unused.origin, algorithm, unused.name));
    }
    admission_ = {
        request_.force,
        request_.resume,
        {settings.text("graph"), settings.text("input_table"), settings.text("vertex_table")},
        problem_in(settings)};
    for (const SideFile& file : side_files(settings)) {
      admission_.inputs.emplace_back(file.path);
      admission_.further_files.push_back(file.read_table != nullptr
                                             ? run_file::side_table(file.setting)
                                             : run_file::edge_set(file.setting));
    }
    ranks_.on_root([&] { admit_run(folder_, admission_); });
    return std::move(settings);
  }

  Settings stored_settings(Config given) const {
    Config config = read_config(ranks_, context_.registry, folder_.path() / run_file::config);
    const Settings stored = resolve(config, context_.registry).settings;
    // The record has the content of a crash file, and serves if that has gone.
    inline_crash_file(ranks_, context_.registry, given, stored.text("crash_vertices"));
    config.override_with(given);
    Settings wanted = resolve(config, context_.registry).settings;
    make_paths_absolute(wanted);
    ranks_.on_root([&] { require_same_settings(folder_, stored, wanted, problem_in(stored)); });
    require_same_inputs(context_, folder_, stored, wanted);
    return wanted;
  }

  RunRecord perform() {
    lockstep::detail::Progress progress(context_.shows_progress_here());
    const lockstep::detail::Stopwatch load_clock;
    const bool has_graph = resuming_ && root_has(run_file::graph);
    LoadedGraph graph =
        has_graph ? load_stored_graph(ranks_, folder_.path(), partition_method(settings_))
                  : load_and_remark(context_, context_.registry.source_for(settings_), settings_);
    std::string inputs;
    ranks_.on_root([&] {
      inputs = has_graph ? read_stored_inputs(folder_, settings_)
                         : gather_inputs(graph, settings_,
                                         read_given_inputs(context_.registry, settings_));
      if (has_graph) return add_stored_side_files(graph, folder_, side_files(settings_));
      add_side_files(graph, side_files(settings_), settings_);
    });
    const double load_s = load_clock.seconds();
    progress.show("the graph is loaded");

    const auto on_start = [&](const Settings& derived) {
      open_directory(derived);
      if (has_graph) return;
      ranks_.on_root([&] {
        if (!inputs.empty()) folder_.write(run_file::inputs, inputs);
        for (const auto& [setting, edges] : graph.edge_sets) {
          folder_.write(run_file::edge_set(setting), edge_set_text(edges, graph.names));
        }
        for (const auto& [setting, table] : graph.side_tables)
          folder_.write(run_file::side_table(setting), table);
        if (graph.attributes.empty()) return;
        folder_.write(run_file::attributes, lockstep::detail::attributes_record(graph.attributes));
      });
      write({std::string(run_file::graph),
             [&](const TextSink& sink) { lockstep::detail::write_graph_record(graph, sink); }});
    };
    std::optional<lockstep::detail::Interruptible> interruptible;
    const auto on_searching = [&] {
      if (!interruptible) interruptible.emplace();
    };
    const lockstep::detail::CheckpointFile checkpoints = checkpoint_file();
    const Result result = execute(graph, {.on_start = on_start,
                                          .on_note = context_.on_note,
                                          .job_store = &jobs_,
                                          .progress = &progress,
                                          .record_senders = is_drawable(graph.shard),
                                          .inputs = inputs,
                                          .on_searching = on_searching,
                                          .record_film = is_filmable(graph.shard),
                                          .checkpoint_file = &checkpoints,
                                          .clock = load_clock});
    if (ranks_.max(lockstep::detail::stop_requested()) != 0) end_early(graph, result);
    interruptible.reset();
    progress.show("writing the run directory");
    progress.clear();
    for (const std::string& warning :
         run_warnings(graph.shard.shape(), result, context_.registry)) {
      context_.warn(warning);
    }
    return store(graph, result, load_s);
  }

  lockstep::detail::CheckpointFile checkpoint_file() {
    const auto identity = [this] {
      const std::string code = request_.identify_code           ? request_.identify_code()
                               : context_.code_identity.empty() ? loaded_code_identity()
                                                                : context_.code_identity;
      // Of what --resume may change, only this moves rounds.
      return settings_.knows("schedule") && settings_.has("schedule")
                 ? code + to_text(settings_.value("schedule").value())
                 : code;
    };
    return {.exists = resuming_ && folder_.holds(run_file::checkpoints),
            .open = [this] { return folder_.open_log(run_file::checkpoints); },
            .identity = identity};
  }

  Result execute(const LoadedGraph& graph, RunHooks hooks) const {
    const Registry& registry = context_.registry;
    if (!request_.check) return registry.perform(graph, settings_, std::move(hooks));
    lockstep::detail::Audit audit;
    const Result rehearsal = registry.perform(
        graph, settings_, {.progress = hooks.progress, .inputs = hooks.inputs, .audit = &audit});
    audit.end_rehearsal();
    // A search that was cut short would differ from its rehearsal.
    hooks.on_searching = nullptr;
    hooks.audit = &audit;
    Result result = registry.perform(graph, settings_, std::move(hooks));
    require_same_outputs(graph, rehearsal, result);
    context_.note("the check found no mistake in the node program");
    return result;
  }

  /// Not before the input has been accepted, so that a refused run leaves nothing behind.
  void open_directory(const Settings& settings) {
    if (folder_.path().empty()) {
      const std::string stem = request_.config_file.empty() ? settings.text("algorithm")
                                                            : request_.config_file.stem().string();
      folder_ =
          folder_at(ranks_.broadcast_text(ranks_.is_root() ? claim_directory(stem).string() : ""));
    }
    ranks_.on_root([&] { folder_.lock(); });
    if (request_.resume && !resuming_ && holds_run()) throw RunAppeared();
    if (!resuming_) make_room();
    ranks_.on_root([&] {
      write_config(settings);
      jobs_ = JobStore::open_to_extend(folder_.open_log(run_file::jobs));
    });
    opened_ = true;
  }

  void make_room() {
    ranks_.on_root([&] { admit_run(folder_, admission_); });
    Folder next = replacement();
    ranks_.on_root([&] {
      if (!folder_.has(run_file::replacement)) return;
      admit_run(next, {.force = true, .inputs = admission_.inputs});
      next.lock();
      next.dissolve();
    });
    if (ranks_.max(holds_record(folder_)) != 0) replaced_ = std::exchange(folder_, std::move(next));
    ranks_.on_root([&] {
      folder_.lock();
      folder_.clear();
    });
  }

  void write_config(const Settings& settings) {
    folder_.write(run_file::config,
                  fmt::format("format_version = {}\n{}",
                              settings.stored_format.value_or(current_format), to_toml(settings)));
  }

  void write(const Table& table) {
    std::optional<Folder::Draft> draft;
    ranks_.on_root([&] { draft.emplace(folder_, table.file_name); });
    table.write([&](std::string_view text) { draft->write(text); });
    ranks_.on_root([&] { draft->commit(); });
  }

  [[noreturn]] void end_early(const LoadedGraph& graph, const Result& result) {
    std::string kept;
    if (result.subgraph && result.check && result.check->validity == Validity::valid) {
      const std::string name = interrupted_file_of(problem_in(settings_));
      write(subgraph_table(name, graph, result));
      kept = fmt::format("the best result so far, with {} edges, is valid and is in {}; ",
                         result.chosen_edge_count(), (folder_.path() / name).string());
    }
    ranks_.on_root([&] { jobs_.sync(); });
    throw Interrupted(
        fmt::format("interrupted: {}go on with --resume --out {}", kept, out().string()));
  }

  RunRecord store(const LoadedGraph& graph, const Result& result, double load_s) {
    const Problem* problem = problem_in(settings_);
    for (const Table& table : tables_of(graph, result, problem)) write(table);
    for (const Table& table : film_tables(graph, result)) write(table);
    if (result.links || (result.subgraph && ranks_.max(!graph.attributes.empty()) != 0)) {
      write(attributed_subgraph(context_, graph, result, problem));
    }
    if (problem != nullptr && result.check) {
      for (const auto& table : problem->tables(graph, result))
        ranks_.on_root([&] { folder_.write(table.first, table.second); });
    }
    const Json summary = summarise(graph, result, context_.registry, load_s);
    ranks_.on_root([&] {
      jobs_.sync();
      if (const std::string early = interrupted_file_of(problem);
          folder_.holds(early) && folder_.is_unchanged(early))
        folder_.remove(early);
      if (folder_.holds(run_file::checkpoints)) folder_.remove(run_file::checkpoints);
      folder_.write(run_file::report, run_report(folder_, summary, context_.registry));
      folder_.write(run_file::summary, to_json_text(summary));
      // From here on, a failure leaves the new run for --resume to move.
      opened_ = false;
      if (replaced_) replaced_->take_over(folder_);
    });
    return {out(), from_root(ranks_, summary)};
  }

  const Context& context_;
  const Communicator& ranks_;
  const RunRequest& request_;
  /// Only the root's has looked at the directory.
  Folder folder_{""};
  /// The record that this run replaces, if any. folder_ then lies inside it.
  std::optional<Folder> replaced_;
  Settings settings_;
  Admission admission_;
  bool resuming_ = false;
  bool opened_ = false;
  JobStore jobs_;
};

}  // namespace

RunRecord run(const Context& context, const RunRequest& request) {
  try {
    return Run(context, request).go();
  } catch (const RunAppeared&) {
    return run(context, request);
  }
}

RunRecord load(const Context& context, const std::filesystem::path& directory) {
  Json summary;
  context.ranks.on_root(
      [&] { summary = read_checked_summary(Folder::at(directory), context.registry); });
  return {directory, from_root(context.ranks, summary)};
}

}  // namespace lockstep::experiments
