#include <fmt/core.h>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/cli/record/comparison.hpp"
#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/cli/record/tables.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/sim/record/graph_record.hpp"
#include "lockstep/sim/record/message_text.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {
namespace {

namespace fs = std::filesystem;

void require_file(const fs::path& file) {
  if (fs::exists(file)) return;
  throw InputError(fmt::format("the record is incomplete: {} is missing", file.string()));
}

void print_trace(const std::vector<TracedMessage>& trace, const VertexNames& names) {
  Round shown = 0;
  for (const TracedMessage& message : trace) {
    if (std::exchange(shown, message.round) != message.round) {
      fmt::print("round {} ({})\n", message.round, message.phase);
    }
    fmt::print("  {} {}, {} bytes: {}\n", message.sent ? "sent to" : "received from",
               names.name(message.neighbour), message.content.size(), describe(message, names));
  }
  if (trace.empty()) fmt::print("the vertex sent and received nothing\n");
}

/// Collective, with the result on the root.
std::optional<std::string> first_difference(const fs::path& directory, const Json& stored,
                                            const LoadedGraph& graph, const Outcome& outcome) {
  const Communicator& ranks = graph.shard.ranks();
  std::optional<std::string> difference;
  for (const Table& table : tables_of(graph, outcome)) {
    std::optional<TableComparison> comparison;
    ranks.on_root([&] { comparison.emplace(directory / table.file_name); });
    table.write([&](std::string_view text) { comparison->expect(text); });
    if (comparison && !difference) difference = comparison->finish(!outcome.left_record_in_phase);
    // Of a run that stopped early, only the rounds so far mean anything.
    if (outcome.left_record_in_phase) {
      return difference.value_or(fmt::format(
          "round {}, phase {}: a local computation has no result in {}; if results were lost from "
          "that file, --recompute solves them again",
          outcome.statistics.rounds + 1, *outcome.left_record_in_phase, run_file::jobs));
    }
  }
  const Json replayed = summarise(graph, outcome, 0);
  ranks.on_root([&] {
    if (!difference) difference = compare_summaries(stored, replayed);
  });
  return difference;
}

}  // namespace

ExitStatus replay_command(const CommandContext& context, const Arguments& arguments) {
  const Communicator& ranks = context.ranks;
  const fs::path directory = arguments.path;
  Json stored;
  JobStore jobs;
  ranks.on_root([&] {
    stored = read_summary(directory);
    for (const auto file : {run_file::config, run_file::graph, run_file::rounds}) {
      require_file(directory / file);
    }
    if (arguments.recompute) return;
    require_file(directory / run_file::jobs);
    jobs = JobStore::open_sealed(directory / run_file::jobs);
  });
  Settings settings =
      resolve(read_run_config(ranks, directory / run_file::config), context.registry).settings;
  // The cluster's choice may not suit this machine.
  settings.set("threads", std::int64_t{0});
  const LoadedGraph graph = load_graph_record(ranks, directory / run_file::graph);

  Progress progress(ranks.is_root());
  RunHooks hooks{
      .job_store = &jobs, .progress = &progress, .record_senders = is_drawable(graph.shard)};
  if (arguments.vertex) hooks.watched = find_vertex(graph, *arguments.vertex);
  const Outcome outcome = perform_run(graph, std::move(settings), context.registry, hooks);
  progress.clear();

  const auto difference = first_difference(directory, stored, graph, outcome);
  ranks.on_root([&] {
    if (arguments.vertex) print_trace(outcome.trace, graph.names);
    if (difference) return fmt::print("the replay DIFFERS from the record at {}\n", *difference);
    fmt::print(
        "the replay matches the record: {} active rounds, {} messages, the outputs, digest {}\n",
        grouped(outcome.statistics.active_rounds.size()),
        grouped(outcome.statistics.traffic.messages), hex_digest(outcome.digest));
  });
  return ranks.max(ranks.is_root() && difference) != 0 ? ExitStatus::rejected : ExitStatus::success;
}

}  // namespace lockstep::detail
