// A resumed run starts again from round 0, and finds the results of its finished jobs in the store.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "lockstep/cli/allocation_guard.hpp"
#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/cli/record/tables.hpp"
#include "lockstep/cli/report/run_report.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/sim/generators/generator.hpp"
#include "lockstep/sim/record/graph_record.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/file.hpp"

namespace lockstep::detail {
namespace {

namespace fs = std::filesystem;

/// These change how the work is done, but not the spanner.
constexpr std::array<std::string_view, 6> changeable_on_resume = {
    "threads", "partition", "memory_limit", "max_rounds", "schedule", "verify_budget"};

class Run {
 public:
  Run(const CommandContext& context, const Arguments& arguments)
      : ranks_(context.ranks), registry_(context.registry), arguments_(arguments) {}

  ExitStatus go() {
    Config config;
    if (!arguments_.path.empty()) config = read_run_config(ranks_, arguments_.path);
    config.override_with(arguments_.overrides);
    out_ = config.take("out").value_or("");
    if (arguments_.resume) inspect_directory(config);
    Settings settings = resuming_ ? stored_settings(config) : new_settings(config);
    if (resuming_ && root_has(run_file::summary)) return report_finished_run();

    limit_allocations(settings.whole("memory_limit"));
    Progress progress(ranks_.is_root());
    const Stopwatch load_clock;
    const bool has_graph = resuming_ && root_has(run_file::graph);
    const LoadedGraph graph =
        has_graph ? load_graph_record(ranks_, out_ / run_file::graph, partition_method(settings))
                  : load_and_remark(ranks_, settings);
    const double load_s = load_clock.seconds();
    progress.show("the graph is loaded");

    const Outcome outcome = perform_run(graph, std::move(settings), registry_,
                                        {.on_start =
                                             [&](const Settings& derived) {
                                               ranks_.on_root([&] { open_directory(derived); });
                                               if (!has_graph)
                                                 write_graph_record(out_ / run_file::graph, graph);
                                             },
                                         .on_note = print_note,
                                         .job_store = &jobs_,
                                         .progress = &progress,
                                         .record_senders = is_drawable(graph.shard)});
    progress.show("writing the run directory");
    progress.clear();
    store(graph, outcome, load_s);
    return outcome.spanner ? exit_status(outcome.spanner->verdict) : ExitStatus::success;
  }

 private:
  bool root_has(std::string_view file) const {
    std::error_code unreadable;
    return ranks_.max(ranks_.is_root() && fs::exists(out_ / file, unreadable)) != 0;
  }

  /// A job script may pass --resume from its first start, when there is nothing to resume.
  void inspect_directory(const Config& config) {
    if (out_.empty()) throw InputError("--resume needs --out DIR, the run to finish");
    resuming_ = root_has(run_file::config);
    if (resuming_) {
      ranks_.on_root([&] { lock_.emplace(out_); });
    } else if (config.find("graph") == nullptr) {
      throw InputError(fmt::format("{} holds no run to resume", out_.string()));
    }
  }

  /// So that the stored config names the file wherever the run is resumed from.
  void make_graph_path_absolute(Settings& settings) const {
    std::string spec = graph_source(settings).spec;
    if (ranks_.is_root() && !is_generator(spec) && !spec.empty()) {
      spec = fs::absolute(spec).lexically_normal();
    }
    settings.set("graph", std::string(text_of(ranks_.broadcast(copy_of(bytes_of(spec))))));
  }

  Settings new_settings(const Config& config) {
    Resolved resolved = resolve(config, registry_);
    graph_source(resolved.settings);
    ranks_.on_root([&] {
      for (const GivenSetting& unused : resolved.ignored) {
        print_note(fmt::format("{}: {} does not use '{}'", unused.origin,
                               resolved.settings.text("algorithm"), unused.name));
      }
      if (out_.empty()) {
        out_ =
            unused_directory(arguments_.path.empty() ? resolved.settings.text("algorithm")
                                                     : fs::path(arguments_.path).stem().string());
      }
      check_directory_is_free();
    });
    make_graph_path_absolute(resolved.settings);
    return std::move(resolved.settings);
  }

  Settings stored_settings(const Config& given) const {
    Config config = read_run_config(ranks_, out_ / run_file::config);
    const Settings stored = resolve(config, registry_).settings;
    config.override_with(given);
    Settings wanted = resolve(config, registry_).settings;
    make_graph_path_absolute(wanted);
    for (const auto& [spec, value] : stored.entries()) {
      const auto entries = wanted.entries();
      const auto other =
          std::ranges::find(entries, spec.name, [](const auto& e) { return e.spec.name; });
      if (other == entries.end() || other->value == value ||
          std::ranges::count(changeable_on_resume, spec.name) != 0) {
        continue;
      }
      throw InputError(fmt::format("the run in {} has {} = {}, which --resume cannot change",
                                   out_.string(), spec.name, to_text(value.value_or("nothing"))));
    }
    return wanted;
  }

  void check_directory_is_free() const {
    if (arguments_.force) return;
    // A run killed while it wrote its first file leaves only that file's draft.
    if (arguments_.resume) fs::remove((out_ / run_file::config).concat(AtomicFile::draft_suffix));
    refuse_to_overwrite(out_);
  }

  /// Not before the input has been accepted, so that a mistake with --force loses nothing.
  void open_directory(const Settings& settings) {
    if (!resuming_) {
      lock_.emplace(out_);
      check_directory_is_free();
      remove_run_files(out_);
    }
    write_stored_config(out_, settings);
    jobs_ = JobStore::open_to_extend(out_ / run_file::jobs);
  }

  void store(const LoadedGraph& graph, const Outcome& outcome, double load_s) {
    for (const Table& table : tables_of(graph, outcome)) {
      std::optional<AtomicFile> file;
      ranks_.on_root([&] { file.emplace(out_ / table.file_name); });
      table.write([&](std::string_view text) { file->write(text); });
      ranks_.on_root([&] { file->commit(); });
    }
    const Json summary = summarise(graph, outcome, load_s);
    ranks_.on_root([&] {
      jobs_.sync();
      write_stored_config(out_, outcome.settings);
      write_run_report(out_, summary);
      write_whole_file(out_ / run_file::summary, to_json_text(summary));
      print_summary(summary);
      fmt::print("stored in {}\n", out_.string());
    });
  }

  ExitStatus report_finished_run() const {
    auto status = ExitStatus::success;
    ranks_.on_root([&] {
      const Json summary = read_summary(out_);
      print_note(fmt::format("the run in {} is already finished", out_.string()));
      print_summary(summary);
      if (const Json& spanner = summary.at("spanner");
          !spanner.is_null() && spanner.at("valid") != true) {
        status = spanner.at("valid") == false ? ExitStatus::rejected : ExitStatus::failure;
      }
    });
    return static_cast<ExitStatus>(ranks_.max(static_cast<std::uint64_t>(status)));
  }

  const Communicator& ranks_;
  const Registry& registry_;
  const Arguments& arguments_;
  fs::path out_;
  bool resuming_ = false;
  std::optional<DirectoryLock> lock_;
  JobStore jobs_;
};

}  // namespace

ExitStatus run_command(const CommandContext& context, const Arguments& arguments) {
  return Run(context, arguments).go();
}

}  // namespace lockstep::detail
