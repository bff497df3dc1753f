// Loading an edge list, beside igraph's C reader and at two sizes. Prints Markdown rows.
// Each job runs in a process of its own, whose CPU time and peak memory the kernel reports.
#include <fmt/format.h>
#include <igraph.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <limits>
#include <stdexcept>

#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "tests/support/temp_dir.hpp"

namespace {

using namespace lockstep;

struct Cost {
  double seconds = std::numeric_limits<double>::infinity();
  double mebibytes = 0;
};

/// `job` returns whether its result is right.
Cost run_alone(const std::function<bool()>& job) {
  const pid_t child = fork();
  if (child == 0) {
    try {
      _exit(job() ? 0 : 1);
    } catch (const std::exception& error) {
      fmt::print(stderr, "{}\n", error.what());
      _exit(1);
    }
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
    throw std::runtime_error("a job failed");
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime),
          static_cast<double>(usage.ru_maxrss) / 1024};
}

/// A random graph of average degree 20, its lines in random order: the hard case for sorting.
bool write_edge_list(const std::string& path, std::uint64_t edges) {
  std::FILE* file = std::fopen(path.c_str(), "w");
  if (file == nullptr) return false;
  Generator({fmt::format("gnm:n={},m={}", edges / 10, edges)})
      .generate(0, 1, [&](std::span<const WeightedEdge> batch) {
        for (const WeightedEdge& edge : batch)
          fmt::print(file, "{} {}\n", edge.source, edge.target);
      });
  return std::fclose(file) == 0;
}

bool load_with_igraph(const std::string& path, std::uint64_t edges) {
  std::FILE* file = std::fopen(path.c_str(), "r");
  igraph_t graph;
  return file != nullptr &&
         igraph_read_graph_edgelist(&graph, file, 0, IGRAPH_UNDIRECTED) == IGRAPH_SUCCESS &&
         static_cast<std::uint64_t>(igraph_ecount(&graph)) == edges;
}

struct Comparison {
  Cost ours;
  Cost peer;
};

/// The best of three runs each, taken in turn.
Comparison compare(std::uint64_t edges) {
  const testing::TempDir folder;
  const std::string path = folder / "edges.txt";
  run_alone([&] { return write_edge_list(path, edges); });
  const auto faster = [](Cost a, Cost b) { return a.seconds < b.seconds ? a : b; };
  Comparison best;
  for (int run = 0; run < 3; ++run) {
    best.ours =
        faster(best.ours, run_alone([&] { return load_graph({path}).edge_count() == edges; }));
    best.peer = faster(best.peer, run_alone([&] { return load_with_igraph(path, edges); }));
  }
  return best;
}

void print_row(std::string_view work, std::string_view beside, double ours, double peer,
               std::string_view unit) {
  const int decimals = unit == "s" ? 3 : 0;
  fmt::print("| {} | {} | {:.{}f} {} | {:.{}f} {} | {:.2f} |\n", work, beside, ours, decimals, unit,
             peer, decimals, unit, ours / peer);
}

}  // namespace

int main() try {
  const Comparison small = compare(1'000'000);
  const Comparison large = compare(10'000'000);
  fmt::print("| work | beside | ours | peer | ratio |\n|---|---|---|---|---|\n");
  constexpr std::string_view igraph = "`igraph_read_graph_edgelist`";
  print_row("load 1M edges, CPU time", igraph, small.ours.seconds, small.peer.seconds, "s");
  print_row("load 10M edges, CPU time", igraph, large.ours.seconds, large.peer.seconds, "s");
  print_row("load 10M edges, peak memory", igraph, large.ours.mebibytes, large.peer.mebibytes,
            "MiB");
  print_row("load 10M edges, CPU time", "our 1M edges", large.ours.seconds, small.ours.seconds,
            "s");
  print_row("load 10M edges, peak memory", "our 1M edges", large.ours.mebibytes,
            small.ours.mebibytes, "MiB");
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench_load: %s\n", error.what());
  return 1;
}
