#pragma once

#include <string>
#include <string_view>

namespace lockstep::experiments::detail {

/// summary.json is written last, so only a finished run has it.
namespace run_file {
inline constexpr std::string_view summary = "summary.json";
inline constexpr std::string_view config = "config.toml";
inline constexpr std::string_view graph = "graph.bin";
inline constexpr std::string_view attributes = "attributes.bin";
inline constexpr std::string_view inputs = "inputs.csv";
inline constexpr std::string_view jobs = "jobs.bin";
/// Only an unfinished run has it.
inline constexpr std::string_view checkpoints = "checkpoints.bin";
inline constexpr std::string_view rounds = "rounds.csv";
inline constexpr std::string_view vertices = "vertices.csv";
inline constexpr std::string_view edges = "edges.csv";
inline constexpr std::string_view decided = "decided.csv";
inline constexpr std::string_view senders = "senders.csv";
inline constexpr std::string_view crashed = "crashed.csv";
inline constexpr std::string_view first_messages = "first_messages.csv";
inline constexpr std::string_view states = "states.csv";
inline constexpr std::string_view report = "report.html";
/// Ends the name of the best subgraph that an interrupted run had.
inline constexpr std::string_view interrupted_suffix = ".interrupted.csv";
/// A folder, with the run that is to take the place of this one once it has finished.
inline constexpr std::string_view replacement = "lockstep.next";
/// The edges of the file that a setting names.
inline std::string edge_set(const std::string& setting) { return setting + "_edges.csv"; }
inline std::string side_table(const std::string& setting) { return setting + "_table.csv"; }
}  // namespace run_file

namespace sweep_file {
inline constexpr std::string_view journal = "journal.bin";
inline constexpr std::string_view results = "results.csv";
/// The rows so far, while `results` is still that of an earlier start that finished.
inline constexpr std::string_view next_results = "results.next.csv";
inline constexpr std::string_view differences = "differences.csv";
inline constexpr std::string_view main_table = "table.tex";
inline constexpr std::string_view fits = "fits.csv";
inline constexpr std::string_view rates = "rates.csv";
inline constexpr std::string_view thresholds = "thresholds.csv";
inline constexpr std::string_view analysis = "sweep.json";
}  // namespace sweep_file

}  // namespace lockstep::experiments::detail
