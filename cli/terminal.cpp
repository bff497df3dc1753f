#include "lockstep/cli/terminal.hpp"

#include <fmt/format.h>

namespace lockstep::detail {
namespace {

std::string shown(const Json& value) {
  if (value.is_null()) return "-";
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_integer() && value >= 0) return grouped(value.get<std::uint64_t>());
  return fmt::format("{:.6g}", value.get<double>());
}

void print_line(std::string_view label, std::string_view text) {
  fmt::print("{:<10}{}\n", label, text);
}

void print_phases(const Json& summary) {
  const auto print_row = [](const Json& name, const Json& row) {
    fmt::print("{:<12} {:>9} {:>9} {:>15} {:>17} {:>13}\n", shown(name), shown(row.at("rounds")),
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
  fmt::print("\n");
}

void print_spanner(const Json& summary) {
  const Json& spanner = summary.at("spanner");
  const double all_edges = summary.at("graph").at("edges");
  print_line("spanner",
             fmt::format("{} of {} edges ({:.1f}%), stretch {}, {} {} fault(s)",
                         shown(spanner.at("edges")), shown(summary.at("graph").at("edges")),
                         all_edges == 0 ? 100 : 100 * spanner.at("edges").get<double>() / all_edges,
                         shown(spanner.at("stretch")), shown(spanner.at("faults")),
                         shown(spanner.at("fault_kind"))));
  std::string cost = shown(spanner.at("cost"));
  if (spanner.contains("cost_over_lower_bound")) {
    cost += fmt::format(", {:.3f} times the proved lower bound of {}",
                        spanner["cost_over_lower_bound"].get<double>(),
                        shown(summary.at("lp").at("lower_bound")));
  }
  print_line("cost", cost);
  const Json& metrics = summary.at("metrics");
  if (metrics.contains("edges_before_refining")) {
    print_line("refined",
               fmt::format("{} edges before, {} repaired, {} pruned, {} after",
                           shown(metrics["edges_before_refining"]),
                           shown(metrics.at("edges_after_repair")),
                           shown(metrics.at("edges_after_pruning")), shown(spanner.at("edges"))));
  }
  print_line("check", verdict_text(spanner));
}

}  // namespace

std::string grouped(std::uint64_t number) { return fmt::format("{}", fmt::group_digits(number)); }

void print_note(std::string_view text) { fmt::print(stderr, "note: {}\n", text); }

LoadedGraph load_and_remark(const Communicator& ranks, const Settings& settings) {
  LoadedGraph graph = load_shard(ranks, graph_source(settings), partition_method(settings));
  if (!ranks.is_root()) return graph;
  for (const std::string& warning : graph.warnings) fmt::print(stderr, "warning: {}\n", warning);
  const auto [loops, repeats] = graph.shard.simplification();
  if (loops + repeats > 0) {
    print_note(
        fmt::format("dropped {} loop(s), and merged {} repeated edge(s) keeping the lightest",
                    grouped(loops), grouped(repeats)));
  }
  return graph;
}

void print_summary(const Json& summary) {
  const Json& graph = summary.at("graph");
  fmt::print("{} on {} vertices and {} edges ({}, {}), seed {}\n\n", shown(summary.at("algorithm")),
             shown(graph.at("vertices")), shown(graph.at("edges")),
             graph.at("directed") == true ? "directed" : "undirected",
             graph.at("weighted") == true ? "weighted" : "unweighted", summary.at("seed").dump());
  if (!summary.at("phases").empty()) print_phases(summary);
  if (!summary.at("spanner").is_null()) print_spanner(summary);
  for (const auto& [name, value] : summary.at("metrics").items()) {
    if (name.starts_with("edges_") || name.starts_with("cost_after") ||
        name.starts_with("cost_before")) {
      continue;
    }
    print_line("measured", fmt::format("{} = {}", name, shown(value)));
  }
  for (const Json& bound : summary.at("bounds")) {
    print_line("bound", fmt::format("{} {}, against {} ({})", shown(bound.at("quantity")),
                                    shown(bound.at("measured")), shown(bound.at("bound")),
                                    shown(bound.at("source"))));
  }
  if (const Json& congest = summary.at("congest"); !congest.at("rounds").is_null()) {
    print_line("congest",
               fmt::format("this traffic would take {} rounds at {} bytes an edge",
                           shown(congest.at("rounds")), shown(congest.at("bandwidth_bytes"))));
  }
  if (const Json& execution = summary.at("execution"); execution.at("ranks") != 1) {
    print_line("ranks", fmt::format("{}, {} partition: {:.1f}% of edges cut, imbalance {:.2f}",
                                    shown(execution.at("ranks")), shown(execution.at("partition")),
                                    100 * execution.at("cut_fraction").get<double>(),
                                    execution.at("imbalance").get<double>()));
  }
  const Json& timing = summary.at("timing");
  print_line("time",
             fmt::format("load {:.2f} s, simulate {:.2f} s, verify {:.2f} s",
                         timing.at("load_s").get<double>(), timing.at("simulate_s").get<double>(),
                         timing.at("verify_s").get<double>()));
  print_line("digest", shown(summary.at("digest")));
}

std::string verdict_text(const Json& verdict) {
  if (verdict.at("valid") == true) return "valid";
  if (verdict.at("valid").is_null()) {
    return fmt::format(
        "not fully checked: the budget ran out on {} edge(s); raise it with --set "
        "verify_budget=N",
        shown(verdict.at("unchecked_edges")));
  }
  const Json& witness = verdict.at("witness");
  const auto edge_text = [](const Json& ends) {
    return fmt::format("({}, {})", shown(ends.at(0)), shown(ends.at(1)));
  };
  std::vector<std::string> failed;
  for (const Json& vertex : witness.at("failed_vertices")) failed.push_back(shown(vertex));
  for (const Json& edge : witness.at("failed_edges")) failed.push_back(edge_text(edge));
  const Json& distance = witness.at("spanner_distance");
  return fmt::format(
      "INVALID: with failed {} {{{}}}, the ends of edge {} are at distance {} in the graph and {} "
      "in "
      "the spanner",
      witness.at("failed_edges").empty() ? "vertices" : "edges", fmt::join(failed, ", "),
      edge_text(witness.at("edge")), witness.at("graph_distance").dump(),
      distance.is_null() ? "infinity" : distance.dump());
}

ExitStatus exit_status(const Verdict& verdict) {
  if (verdict.witness) return ExitStatus::rejected;
  return verdict.valid() ? ExitStatus::success : ExitStatus::failure;
}

}  // namespace lockstep::detail
