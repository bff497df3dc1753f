#include "lockstep/cli/printing.hpp"

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "lockstep/algorithms/spanners/problem/request.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/experiments/record/film_tables.hpp"
#include "lockstep/experiments/record/summary.hpp"
#include "lockstep/experiments/report/shown.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/generators/generator.hpp"

namespace lockstep::detail {

namespace {

using experiments::Json;
using experiments::shown;

void print_line(std::string_view label, std::string_view text) { say("{:<9} {}", label, text); }

/// A real number as JSON has it, where infinity is null.
double real_in(const Json& value) { return value.is_null() ? HUGE_VAL : value.get<double>(); }

std::string verdict_text(const experiments::Check& check) {
  if (check.validity == experiments::Validity::valid)
    return check.scope.empty() ? "valid" : "valid " + check.scope;
  return (check.validity == experiments::Validity::invalid ? "INVALID: " : "not fully checked: ") +
         check.reason;
}

void print_phases(const Json& summary) {
  const auto print_row = [](const Json& name, const Json& row) {
    say("{:<12} {:>9} {:>9} {:>15} {:>17} {:>13}", shown(name), shown(row.at("rounds")),
        shown(row.at("active_rounds")), shown(row.at("messages")), shown(row.at("bytes")),
        shown(row.at("max_message_bytes")));
  };
  print_row("phase", {{"rounds", "rounds"},
                      {"active_rounds", "active"},
                      {"messages", "messages"},
                      {"bytes", "bytes"},
                      {"max_message_bytes", "largest"}});
  for (const Json& phase : summary.at("phases")) print_row(phase.at("name"), phase);
  print_row("total", summary);
  say("");
}

void print_model(const Json& summary) {
  if (summary.contains("decided")) {
    const Json& decided = summary["decided"];
    print_line("decided", fmt::format("after {} rounds on average, median {}, at most {}",
                                      shown(decided.at("mean")), shown(decided.at("median")),
                                      shown(decided.at("max"))));
  }
  if (summary.contains("awake")) {
    print_line("awake",
               fmt::format("in {} rounds on average, at most {}",
                           shown(summary["awake"].at("mean")), shown(summary["awake"].at("max"))));
  }
  if (summary.contains("load") && summary.at("messages") != 0) {
    print_line("load", fmt::format("at most {} bytes over one edge, and {} at one vertex",
                                   shown(summary["load"].at("edge_max_bytes")),
                                   shown(summary["load"].at("vertex_max_bytes"))));
  }
  if (summary.contains("clusters")) {
    print_line("clusters", fmt::format("{}, the largest with {} vertices",
                                       shown(summary["clusters"].at("count")),
                                       shown(summary["clusters"].at("largest"))));
  }
  if (summary.contains("told") && !summary.at("phases").empty())
    print_line("told", experiments::told_in_words(summary["told"]));
  if (const Json& congest = summary.at("congest"); !congest.at("rounds").is_null()) {
    print_line("congest",
               fmt::format("at most {} rounds at {} bytes an edge (an upper bound: every round "
                           "waits for its largest message)",
                           shown(congest.at("rounds")), shown(congest.at("bandwidth_bytes"))));
  }
}

void print_execution(const Json& summary) {
  if (const Json& execution = summary.at("execution"); execution.at("ranks") != 1) {
    print_line("ranks", fmt::format("{}, {} partition: {:.1f}% of edges cut, imbalance {:.2f}",
                                    shown(execution.at("ranks")), shown(execution.at("partition")),
                                    100 * real_in(execution.at("cut_fraction")),
                                    real_in(execution.at("imbalance"))));
  }
  const Json& timing = summary.at("timing");
  print_line("time", fmt::format("load {:.2f} s, simulate {:.2f} s, verify {:.2f} s",
                                 real_in(timing.at("load_s")), real_in(timing.at("simulate_s")),
                                 real_in(timing.at("verify_s"))));
  print_line("digest", shown(summary.at("digest")));
}

void print_settings(const std::vector<SettingSpec>& specs) {
  for (const SettingSpec& spec : specs) {
    const std::string fallback = spec.fallback ? to_text(*spec.fallback) : "";
    say("    {:<27} {}{}", fallback.empty() ? spec.name : spec.name + " = " + fallback, spec.help,
        spec.choices.empty() ? "" : fmt::format(" ({})", fmt::join(spec.choices, ", ")));
  }
}

}  // namespace

void print_summary(const Json& summary, const experiments::Problem* problem) {
  const Json& graph = summary.at("graph");
  say("{} on {} vertices and {} edges ({}, {}), seed {}\n", shown(summary.at("algorithm")),
      shown(graph.at("vertices")), shown(graph.at("edges")),
      graph.at("directed") == true ? "directed" : "undirected",
      graph.at("weighted") == true ? "weighted" : "unweighted", summary.at("seed").dump());
  const bool has_phases = !summary.at("phases").empty();
  const bool is_about_output = problem != nullptr && problem->is_about_output(summary);
  if (has_phases && !is_about_output) print_phases(summary);
  if (problem != nullptr) {
    for (const experiments::Line& line : problem->describe(summary))
      print_line(line.label, line.text);
  }
  if (summary.contains("failures"))
    print_line("failures", experiments::failures_in_words(summary["failures"]));
  if (experiments::has_stalled(summary)) {
    print_line("check", "STALLED: " + summary.value("reason", ""));
  } else if (const auto validity = experiments::validity_of(summary)) {
    print_line(
        "check",
        verdict_text({*validity, summary.value("reason", ""), {}, summary.value("scope", "")}));
  }
  for (const auto& [name, value] : summary.at("metrics").items()) {
    if (problem == nullptr || !problem->describes_metric(name))
      print_line("measured", name + " = " + shown(value));
  }
  for (const Json& bound : summary.at("bounds")) {
    print_line("bound", fmt::format("{} {}, against {} ({})", shown(bound.at("quantity")),
                                    shown(bound.at("measured")), shown(bound.at("bound")),
                                    shown(bound.at("source"))));
  }
  if (has_phases && is_about_output) {
    say("");
    print_phases(summary);
  }
  print_model(summary);
  print_execution(summary);
}

void print_replay(const experiments::Replay& replay, const std::optional<std::string>& vertex,
                  std::optional<std::uint64_t> row) {
  using experiments::detail::name_with_id;
  if (vertex) say("vertex {}", name_with_id(*vertex, replay.id));
  Round last = 0;
  for (const experiments::HistoryEntry& entry : replay.history) {
    if (std::exchange(last, entry.round) != entry.round)
      say("round {} ({})", entry.round, entry.phase);
    say("  {} {}{}, {} bytes: {}", entry.sent ? "sent to" : "received from",
        name_with_id(entry.neighbour, entry.neighbour_id), entry.lost ? " and lost" : "",
        entry.bytes, entry.content);
  }
  if (vertex && replay.history.empty()) say("the vertex sent and received nothing");
  if (replay.crashed_in == 0) {
    say("it had crashed before the first round");
  } else if (replay.crashed_in) {
    say("it crashed in round {}, after sending and before receiving", *replay.crashed_in);
  }
  if (!replay.directory.empty()) say("stored in {}", replay.directory.string());
  if (replay.difference) return say("the replay DIFFERS from the record at {}", *replay.difference);
  if (row) {
    return say("the replay matches row {}: {} messages, digest {}", *row, shown(replay.messages),
               replay.digest);
  }
  if (replay.cone_vertices) {
    return say("the replay matches the record: the vertex's outputs, from a cone of {} vertices",
               shown(*replay.cone_vertices));
  }
  say("the replay matches the record: {} active rounds, {} messages, the outputs, digest {}",
      shown(replay.active_rounds), shown(replay.messages), replay.digest);
}

void print_verdict(const spanners::FileVerdict& found) {
  if (found.is_subgraph) {
    say("{} of {} edges, cost {}, {}", shown(found.edges), shown(found.graph_edges),
        fmt::format("{:.12g}", found.cost), found.terms);
  }
  say_line(verdict_text(found.check));
  if (found.optimality) say_line(found.optimality->in_words());
}

void print_audit(const Json& audit) {
  constexpr std::size_t most_shown = 5;
  const auto stretch_of = [](const Json& damage) {
    return damage.at("stretch").is_null() ? "unbounded"
                                          : fmt::format("{:.2f}", real_in(damage["stretch"]));
  };
  const auto print_damages = [&](std::string_view label, const Json& damages, std::size_t all) {
    for (std::size_t place = 0; place < std::min(damages.size(), most_shown); ++place) {
      const Json& damage = damages[place];
      print_line(place == 0 ? label : "",
                 fmt::format("{}: {}", shown(damage.at("failure")),
                             damage.at("pairs_cut") != 0
                                 ? fmt::format("cuts {} pair(s) apart", shown(damage["pairs_cut"]))
                                 : "stretch " + stretch_of(damage)));
    }
    if (all > most_shown) print_line("", fmt::format("and {} more", shown(all - most_shown)));
  };
  say("audit of {} vertices and {} links, {}\n", shown(audit.at("vertices")),
      shown(audit.at("links")), shown(audit.at("scope")));
  const auto print_level = [](const auto&... cells) {
    say("{:>8} {:>12} {:>14} {:>14}{}", cells...);
  };
  print_level("failures", "sets", "disconnecting", "worst stretch", "");
  for (const Json& level : audit.at("worst")) {
    const Json& pair = level.at("pair_labels");
    print_level(shown(level.at("faults")), shown(level.at("sets")),
                shown(level.at("disconnecting")),
                level["sets"] == level["disconnecting"] ? "-" : stretch_of(level),
                pair.is_null() ? ""
                               : fmt::format("  {} to {}, with {} failed", shown(pair[0]),
                                             shown(pair[1]), shown(level.at("failure"))));
  }
  say("");
  print_damages("cuts", audit.at("cuts"), audit.at("cut_count"));
  for (const auto& [kind, damages] : audit.at("critical").items()) print_damages(kind, damages, 0);
}

void print_lp(const Json& solution) {
  say("problem      the cheapest spanner of stretch 2 {}, for {} vertex fault(s)",
      shown(solution.at("scope")), shown(solution.at("faults")));
  say("value        {:.10g} (of a feasible solution)", real_in(solution.at("value")));
  say("lower bound  {:.10g} (proved)", real_in(solution.at("lower_bound")));
  say("gap          {:.3g}%{}", 100 * real_in(solution.at("gap")),
      solution.at("converged") == true ? "" : " (stopped at its limit, before reaching the goal)");
  say("solver       {}, {} two-hop paths, {} iterations, {:.2f} s", shown(solution.at("solver")),
      shown(solution.at("paths")), shown(solution.at("iterations")),
      real_in(solution.at("seconds")));
}

void print_graph(const Json& graph) {
  const auto of = [&](const char* name) { return shown(graph.at(name)); };
  const Json& weights = graph.at("weights");
  const Json& degree = graph.at("degree");
  say("format      {}", of("format"));
  say("vertices    {} ({} isolated)", of("vertices"), of("isolated_vertices"));
  say("edges       {}, {}", of("edges"), graph.at("directed") == true ? "directed" : "undirected");
  say("weights     {}", weights.is_null() ? "none"
                                          : fmt::format("{} to {}", real_in(weights.at("min")),
                                                        real_in(weights.at("max"))));
  say("degree      {} to {}, mean {:.2f}", shown(degree.at("min")), shown(degree.at("max")),
      real_in(degree.at("mean")));
  say("components  {}, the largest with {} vertices", of("components"), of("largest_component"));
  say("triangles   {}", of("triangles"));
  say("dropped     {} loop(s), {} repeated edge(s)", of("loops_dropped"), of("repeats_merged"));
  for (const auto& [owner, names] : graph.at("attributes").items()) {
    if (!names.empty())
      say("attributes  of the {}: {}", owner,
          fmt::join(names.get<std::vector<std::string>>(), ", "));
  }
}

void print_algorithms(const Registry& registry) {
  for (const Algorithm& algorithm : registry.algorithms()) {
    say("{:<21} {}", algorithm.name, algorithm.summary);
    print_settings(algorithm.settings);
  }
  say("\nSettings of every algorithm:");
  print_settings(experiments::general_settings());
  say("\nSettings of every spanner algorithm:");
  print_settings(spanner_settings());
  say("\nGenerators (all take seed=S, weights=LOW..HIGH and directed=true):");
  for (const GeneratorHelp& generator : generator_help())
    say("    {:<39} {}", generator.example, generator.description);
}

}  // namespace lockstep::detail
