#include "lockstep/cli/commands.hpp"

#include <nlohmann/json.hpp>

#include "lockstep/algorithms/calls/audit.hpp"
#include "lockstep/algorithms/calls/solve_lp.hpp"
#include "lockstep/algorithms/calls/verify_file.hpp"
#include "lockstep/cli/printing.hpp"
#include "lockstep/cli/sweep_printing.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/experiments/config/lists.hpp"
#include "lockstep/experiments/graphs.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/replay.hpp"
#include "lockstep/experiments/report.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/experiments/run.hpp"
#include "lockstep/experiments/sweep.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::detail {

namespace {

ExitStatus status_of(experiments::Validity validity) {
  if (validity == experiments::Validity::valid) return ExitStatus::success;
  return validity == experiments::Validity::invalid ? ExitStatus::rejected : ExitStatus::failure;
}

ExitStatus print_on_root(const Invocation& given, const std::function<void()>& print,
                         ExitStatus status = ExitStatus::success) {
  given.context.ranks.on_root(print);
  return status;
}

ExitStatus print_json_or(const Invocation& given, const experiments::Json& json,
                         void (*print)(const experiments::Json&)) {
  return print_on_root(
      given, [&] { given.json ? write_output(experiments::to_json_text(json)) : print(json); });
}

/// Keeps what the command prints out of the file that this setting names.
void make_room_for(const Invocation& given, std::string_view file_setting) {
  for (const experiments::GivenSetting& setting : given.settings.settings()) {
    if (experiments::detail::plain_key(setting.name) == file_setting &&
        is_standard_output(setting.values.front())) {
      leave_output_to_file();
    }
  }
}

}  // namespace

ExitStatus run_command(const Invocation& given) {
  const experiments::RunRecord record =
      run(given.context,
          {given.settings, given.path, given.resume, given.force, given.default_out, given.check});
  if (record.was_finished)
    given.context.note(fmt::format("the run in {} is already finished", record.directory.string()));
  const auto print = [&] {
    print_summary(record.summary, experiments::problem_of(record.summary, given.registry));
    if (!record.was_finished) say("stored in {}", record.directory.string());
  };
  return print_on_root(
      given, print,
      status_of(experiments::validity_of(record.summary).value_or(experiments::Validity::valid)));
}

ExitStatus replay_command(const Invocation& given) {
  const experiments::Replay found =
      replay(given.context, {given.path, given.recompute, given.vertex, given.cone, given.row,
                             given.settings, given.force});
  return print_on_root(
      given, [&] { print_replay(found, given.vertex, given.row); },
      found.difference ? ExitStatus::rejected : ExitStatus::success);
}

ExitStatus sweep_command(const Invocation& given) {
  // The command's algorithms are made before it reads any argument, so their code is all they are.
  experiments::Context context = given.context;
  context.ranks.on_root([&] { context.code_identity = experiments::loaded_code_identity(); });
  if (given.path.empty() && given.settings.find("graph") == nullptr)
    throw InputError("a sweep needs a CONFIG, or --set graph=G and its other settings; see --help");
  experiments::Config settings;
  for (const experiments::GivenSetting& setting : given.settings.settings()) {
    settings.set(setting.name == "out" ? setting
                                       : experiments::detail::split_list(setting, given.registry));
  }
  const experiments::SweepRecord record =
      sweep(context, {settings, given.path, given.default_out, /*returns_rows=*/false});
  const experiments::Json& faulty = record.analysis.at("overview").at("faulty");
  const ExitStatus status = faulty.empty() ? ExitStatus::success
                            : faulty.size() == 1 && faulty.contains("invalid")
                                ? ExitStatus::rejected
                                : ExitStatus::failure;
  return print_on_root(
      given, [&] { print_sweep(record); }, status);
}

ExitStatus report_command(const Invocation& given) {
  const std::filesystem::path page = report(given.context, given.path);
  return print_on_root(given, [&] { say("wrote {}", page.string()); });
}

ExitStatus verify_command(const Invocation& given) {
  const spanners::FileVerdict found =
      spanners::verify_file(given.context, given.settings, given.spanner_file);
  if (found.is_subgraph && found.edges == found.graph_edges && found.edges > 0) {
    given.context.note(
        "the spanner is the whole graph, so no distance can be longer in it; `lockstep audit` says "
        "how well a network stands up to failures");
  }
  return print_on_root(
      given, [&] { print_verdict(found); }, status_of(found.check.validity));
}

ExitStatus audit_command(const Invocation& given) {
  const spanners::Audit found = spanners::audit(
      given.context,
      {given.settings, given.spanner_file, /*always_stored=*/!given.json, given.force});
  print_json_or(given, found.figures, print_audit);
  return print_on_root(given, [&] {
    if (!given.json) say("stored in {}", found.directory.string());
  });
}

ExitStatus lp_command(const Invocation& given) {
  make_room_for(given, "mps");
  return print_json_or(given, spanners::solve_lp(given.context, given.settings), print_lp);
}

ExitStatus info_command(const Invocation& given) {
  return print_json_or(given, describe_graph(given.context, given.settings), print_graph);
}

ExitStatus generate_command(const Invocation& given) {
  make_room_for(given, "out");
  const experiments::WrittenGraph written =
      export_graph(given.context, given.settings, given.force);
  return print_on_root(given, [&] {
    say("wrote {} vertices and {} edges to {}", experiments::shown(written.vertices),
        experiments::shown(written.edges),
        written.file == "-" ? "standard output" : written.file.string());
  });
}

ExitStatus algorithms_command(const Invocation& given) {
  return print_on_root(given, [&] { print_algorithms(given.registry); });
}

}  // namespace lockstep::detail
