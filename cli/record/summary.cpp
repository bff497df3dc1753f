#include "lockstep/cli/record/summary.hpp"

#include <fmt/core.h>

#include <cmath>

#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/cli/record/tables.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/file.hpp"
#include "lockstep/sim/support/memory_limit.hpp"

namespace lockstep::detail {
namespace {

/// Whole numbers without a point. JSON has no infinity, so that is null.
Json figure(double value) {
  if (!std::isfinite(value)) return nullptr;
  if (value == std::floor(value) && std::abs(value) < 0x1p53)
    return static_cast<std::int64_t>(value);
  return value;
}

void add_traffic(Json& json, const Traffic& traffic) {
  json["messages"] = traffic.messages;
  json["bytes"] = traffic.bytes;
  json["max_message_bytes"] = traffic.max_message_bytes;
}

void add_counts(Json& summary, const Outcome& outcome) {
  const Statistics& run = outcome.statistics;
  const auto unless_sequential = [&](Round rounds) {
    return outcome.sequential ? Json(nullptr) : Json(rounds);
  };
  summary["rounds"] = unless_sequential(run.rounds);
  summary["active_rounds"] = unless_sequential(run.active_rounds.size());
  add_traffic(summary, run.traffic);
  summary["digest"] = hex_digest(outcome.digest);
  summary["phases"] = Json::array();
  for (const PhaseStatistics& phase : run.phases) {
    Json row = {
        {"name", phase.name}, {"rounds", phase.rounds}, {"active_rounds", phase.active_rounds}};
    add_traffic(row, phase.traffic);
    summary["phases"].push_back(row);
  }
  const std::int64_t bandwidth = outcome.settings.whole("bandwidth");
  summary["congest"] = {{"bandwidth_bytes", bandwidth},
                        {"rounds", unless_sequential(run.rounds_at_bandwidth(bandwidth))}};
  summary["message_sizes"] = Json::array();
  for (const SizeClass& size : run.message_sizes) {
    summary["message_sizes"].push_back(
        {{"up_to_bytes", size.up_to_bytes}, {"messages", size.messages}});
  }
}

void add_spanner(Json& summary, const Outcome& outcome, const VertexNames& names) {
  summary["spanner"] = nullptr;
  summary["lp"] = nullptr;
  if (const auto& lp = outcome.findings.lp) {
    summary["lp"] = {{"value", lp->value}, {"lower_bound", lp->lower_bound}};
  }
  if (!outcome.spanner) return;
  Json& spanner = summary["spanner"];
  spanner = {{"edges", outcome.spanner->edges.edge_count()},
             {"cost", figure(outcome.spanner->cost)},
             {"stretch", figure(outcome.settings.real("stretch"))},
             {"faults", outcome.settings.whole("faults")},
             {"fault_kind", outcome.settings.text("fault_kind")}};
  spanner.update(describe_verdict(outcome.spanner->verdict, names));
  if (outcome.findings.lp && outcome.findings.lp->lower_bound > 0) {
    spanner["cost_over_lower_bound"] = outcome.spanner->cost / outcome.findings.lp->lower_bound;
  }
}

void add_findings(Json& summary, const Findings& findings) {
  summary["bounds"] = Json::array();
  for (const Bound& bound : findings.bounds) {
    summary["bounds"].push_back({{"quantity", bound.quantity},
                                 {"measured", figure(bound.measured)},
                                 {"bound", figure(bound.limit)},
                                 {"source", bound.source}});
  }
  summary["metrics"] = Json::object();
  for (const auto& [name, value] : findings.metrics) summary["metrics"][name] = figure(value);
  summary["notes"] = findings.notes;
}

}  // namespace

Json describe_verdict(const Verdict& verdict, const VertexNames& names) {
  if (verdict.valid()) return {{"valid", true}};
  if (!verdict.witness) return {{"valid", nullptr}, {"unchecked_edges", verdict.unchecked_edges}};
  const Witness& witness = *verdict.witness;
  const auto ends = [&](Edge edge) {
    return Json::array({names.name(edge.source), names.name(edge.target)});
  };
  Json vertices = Json::array();
  Json edges = Json::array();
  for (const VertexId vertex : witness.failed_vertices) vertices.push_back(names.name(vertex));
  for (const Edge edge : witness.failed_edges) edges.push_back(ends(edge));
  return {{"valid", false},
          {"witness",
           {{"edge", ends(witness.edge)},
            {"failed_vertices", vertices},
            {"failed_edges", edges},
            {"graph_distance", figure(witness.graph_distance)},
            {"spanner_distance", figure(witness.spanner_distance)}}}};
}

Json summarise(const LoadedGraph& graph, const Outcome& outcome, double load_s) {
  const Shard& shard = graph.shard;
  const std::uint64_t digest = graph_digest(shard);
  const PartitionQuality partition = partition_quality(shard);
  const std::uint64_t peak_memory = shard.ranks().max(peak_resident_bytes());
  if (!shard.ranks().is_root()) return {};

  Json summary = {{"format_version", format_version},
                  {"lockstep_version", LOCKSTEP_VERSION},
                  {"algorithm", outcome.settings.text("algorithm")},
                  {"seed", outcome.settings.whole("seed")}};
  summary["graph"] = {{"vertices", shard.shape().vertices},
                      {"edges", shard.edge_count()},
                      {"directed", shard.shape().directed},
                      {"weighted", shard.shape().weighted},
                      {"digest", hex_digest(digest)}};
  add_counts(summary, outcome);
  add_spanner(summary, outcome, graph.names);
  add_findings(summary, outcome.findings);
  summary["timing"] = {{"load_s", load_s},
                       {"simulate_s", outcome.effort.simulate_s},
                       {"verify_s", outcome.effort.verify_s}};
  summary["execution"] = {{"ranks", shard.ranks().size()},
                          {"partition", outcome.settings.text("partition")},
                          {"cut_edges", partition.cut_links},
                          {"cut_fraction", partition.cut_fraction},
                          {"imbalance", partition.imbalance},
                          {"mpi_bytes", outcome.effort.bytes_between_ranks},
                          {"jobs_solved", outcome.effort.jobs_solved},
                          {"jobs_reused", outcome.effort.jobs_reused},
                          {"peak_rank_memory_bytes", peak_memory}};
  return summary;
}

std::string to_json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json read_summary(const std::filesystem::path& directory) {
  const std::filesystem::path file = directory / run_file::summary;
  if (!std::filesystem::exists(file)) {
    if (!std::filesystem::exists(directory / run_file::config)) {
      throw InputError(directory.string() + " is not a run directory");
    }
    throw InputError(
        fmt::format("the run in {0} is incomplete: it has no {1}; finish it with "
                    "`lockstep run --resume --out {0}`",
                    directory.string(), run_file::summary));
  }
  Json summary = Json::parse(read_whole_file(file), nullptr, false);
  if (!summary.is_object() || !summary.contains("format_version")) {
    throw InputError(file.string() + " is damaged: it is not a run's summary");
  }
  check_format_version(summary["format_version"].dump(), file);
  return summary;
}

}  // namespace lockstep::detail
