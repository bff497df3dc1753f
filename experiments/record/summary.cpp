#include "lockstep/experiments/record/summary.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/record/tables.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "lockstep/support/memory_limit.hpp"

namespace lockstep::experiments {
namespace {

void add_traffic(Json& json, const Traffic& traffic) {
  json["messages"] = traffic.messages;
  json["bytes"] = traffic.bytes;
  json["max_message_bytes"] = traffic.max_message_bytes;
}

void add_counts(Json& summary, const Result& result) {
  const Statistics& run = result.statistics;
  const auto unless_sequential = [&](Round rounds) {
    return result.sequential ? Json(nullptr) : Json(rounds);
  };
  summary["rounds"] = unless_sequential(run.rounds);
  summary["active_rounds"] = unless_sequential(run.active_rounds.size());
  add_traffic(summary, run.traffic);
  summary["digest"] = detail::hex_digest(result.digest);
  summary["phases"] = Json::array();
  for (const PhaseStatistics& phase : run.phases) {
    Json row = {
        {"name", phase.name}, {"rounds", phase.rounds}, {"active_rounds", phase.active_rounds}};
    add_traffic(row, phase.traffic);
    summary["phases"].push_back(row);
  }
  const std::int64_t bandwidth = result.settings.whole("bandwidth");
  summary["congest"] = {{"bandwidth_bytes", bandwidth},
                        {"rounds", unless_sequential(run.rounds_at_bandwidth(bandwidth))}};
  summary["message_sizes"] = Json::array();
  for (const SizeClass& size : run.message_sizes) {
    summary["message_sizes"].push_back(
        {{"up_to_bytes", size.up_to_bytes}, {"messages", size.messages}});
  }
}

void add_check(Json& summary, const Result& result, const Registry& registry,
               const VertexNames& names) {
  const Problem* problem = registry.problem_of(result.settings.text("algorithm"));
  if (problem != nullptr && result.check) {
    const Validity validity = result.check->validity;
    summary["problem"] = problem->name();
    summary["valid"] = validity == Validity::unknown ? Json() : Json(validity == Validity::valid);
    if (validity != Validity::valid) summary["reason"] = result.check->reason;
    for (const VertexId vertex : result.check->witness)
      summary["witness"]["vertices"].push_back(names.name(vertex));
    std::string scope = result.check->scope;
    if (result.toll && !result.toll->crashed.empty())
      scope += scope.empty() ? "for the survivors" : ", for the survivors";
    if (!scope.empty()) summary["scope"] = scope;
  }
  if (const auto& toll = result.toll) {
    summary["failures"] = {{"crashed", toll->crashed.size()},
                           {"lost_messages", toll->lost_messages},
                           {"messages_to_crashed", toll->messages_to_crashed},
                           {"stalled_vertices", toll->stalled_vertices}};
    if (result.has_stalled()) summary.update({{"valid", false}, {"reason", toll->stall}});
  }
  for (const Problem* standing : registry.standing_problems()) summary[standing->name()] = nullptr;
  summary["lp"] = nullptr;
  if (const auto& lp = result.findings.lp) {
    summary["lp"] = {{"value", lp->value}, {"lower_bound", lp->lower_bound}};
  }
  if (problem != nullptr && result.check) problem->add_figures(result, names, summary);
}

void add_model(Json& summary, const Result& result) {
  if (const auto& decided = result.decided) {
    summary["decided"] = {{"mean", figure(decided->mean)},
                          {"median", figure(decided->median)},
                          {"max", decided->max}};
  }
  const Statistics& run = result.statistics;
  if (!result.sequential)
    summary["awake"] = {{"mean", figure(run.awake.mean)}, {"max", run.awake.max}};
  summary["load"] = {{"edge_max_bytes", run.load.edge_max_bytes},
                     {"vertex_max_bytes", run.load.vertex_max_bytes}};
  if (const auto& clusters = result.findings.clusters) {
    summary["clusters"] = {{"count", clusters->count}, {"largest", clusters->largest}};
  }
  const Settings& settings = result.settings;
  const bool has_identifiers = settings.has("id_exponent") && settings.text("ids") != "none";
  summary["told"] = {
      {"n", true},
      {"ids", settings.text("ids")},
      {"ports", settings.text("ports")},
      {"id_exponent", has_identifiers ? figure(result.settings.real("id_exponent")) : Json()},
      {"max_degree", settings.flag("knows_max_degree")},
      {"shared_seed", result.shares_seed},
      {"inputs", result.inputs}};
}

/// A CSV file does not tell the text "10" from the number.
Json kinds_of(const std::vector<VertexColumn>& columns) {
  Json kinds = Json::object();
  for (const VertexColumn& column : columns) {
    using enum VertexColumn::Kind;
    kinds[column.name] = column.kind == vertex                             ? "vertex"
                         : column.kind == real                             ? "real"
                         : column.kind == text && !column.has_long_numbers ? "text"
                                                                           : "whole";
  }
  return kinds;
}

void add_findings(Json& summary, const Findings& findings) {
  summary["outputs"] = {{"vertices", kinds_of(findings.columns)},
                        {"edges", kinds_of(findings.edge_columns)}};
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

Json figure(double value) {
  if (!std::isfinite(value)) return nullptr;
  if (value == std::floor(value) && std::abs(value) < 0x1p53)
    return static_cast<std::int64_t>(value);
  return value;
}

std::optional<Validity> validity_of(const Json& summary) {
  if (!summary.contains("valid")) return std::nullopt;
  if (summary["valid"].is_null()) return Validity::unknown;
  return summary["valid"] == true ? Validity::valid : Validity::invalid;
}

bool chose_among_links(const Json& summary) {
  return summary.at("graph").contains("parallel_links");
}

bool has_stalled(const Json& summary) {
  return summary.contains("failures") && summary["failures"].at("stalled_vertices") != 0;
}

const Problem* problem_of(const Json& summary, const Registry& registry) {
  std::vector<const Problem*> problems = registry.standing_problems();
  if (const std::string algorithm = summary.value("algorithm", "");
      std::ranges::count(registry.names(), algorithm) != 0) {
    problems.insert(problems.begin(), registry.problem_of(algorithm));
  }
  for (const Problem* problem : problems) {
    if (problem != nullptr && problem->name() == summary.value("problem", "")) return problem;
  }
  return nullptr;
}

Json detail::summarise(const LoadedGraph& graph, const Result& result, const Registry& registry,
                       double load_s) {
  const Shard& shard = graph.shard;
  const std::uint64_t digest = graph_digest(shard);
  const PartitionQuality partition = partition_quality(shard);
  // For the root, and then the most of any other rank: peak memory, and bytes moved.
  std::array<std::uint64_t, 4> loads{};
  loads[shard.ranks().is_root() ? 0 : 1] = lockstep::detail::peak_resident_bytes();
  loads[shard.ranks().is_root() ? 2 : 3] = Communicator::bytes_moved();
  shard.ranks().max(loads);
  if (!shard.ranks().is_root()) return {};

  Json summary = {{"format_version", current_format},
                  {"lockstep_version", LOCKSTEP_VERSION},
                  {"algorithm", result.settings.text("algorithm")},
                  {"seed", result.settings.whole("seed")}};
  summary["graph"] = {{"vertices", shard.shape().vertices},
                      {"edges", shard.edge_count()},
                      {"directed", shard.shape().directed},
                      {"weighted", shard.shape().weighted},
                      {"digest", detail::hex_digest(digest)}};
  if (const auto& links = result.links) {
    summary["graph"].update({{"edges", links->count},
                             {"parallel_links", links->graph.has_parallel_edges()},
                             {"unlisted_pairs", links->has_unlisted_pairs}});
  }
  add_counts(summary, result);
  add_check(summary, result, registry, graph.names);
  add_model(summary, result);
  add_findings(summary, result.findings);
  summary["timing"] = {{"load_s", load_s},
                       {"simulate_s", result.effort.simulate_s},
                       {"verify_s", result.effort.verify_s}};
  summary["execution"] = {{"ranks", shard.ranks().size()},
                          {"partition", result.settings.text("partition")},
                          {"cut_edges", partition.cut_links},
                          {"cut_fraction", partition.cut_fraction},
                          {"imbalance", partition.imbalance},
                          {"mpi_bytes", result.effort.bytes_between_ranks},
                          {"jobs_solved", result.effort.jobs_solved},
                          {"jobs_reused", result.effort.jobs_reused},
                          {"peak_rank_memory_bytes", std::max(loads[0], loads[1])},
                          {"root", {{"memory_bytes", loads[0]}, {"mpi_bytes", loads[2]}}},
                          {"largest_other", {{"memory_bytes", loads[1]}, {"mpi_bytes", loads[3]}}}};
  return summary;
}

std::string to_json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json detail::from_root(const Communicator& ranks, const Json& json) {
  const std::string text = ranks.is_root() ? to_json_text(json) : "";
  return Json::parse(ranks.broadcast_text(text));
}

}  // namespace lockstep::experiments
