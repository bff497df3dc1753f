// ft-greedy beside igraph's Baswana-Sen spanner, at stretch 3 without faults. Both start from a
// graph in their own type; each figure is the median of several seeds, in CPU time.
#include <fmt/format.h>
#include <igraph.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <exception>
#include <filesystem>
#include <vector>

#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/graph/load/load_graph.hpp"

namespace {

constexpr double stretch = 3;
constexpr unsigned seeds = 15;

struct Result {
  double milliseconds = 0;
  double edges = 0;
};

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

/// `build` takes a seed and returns the size of its spanner.
template <class Build>
Result measure(Build build) {
  std::vector<double> times;
  std::vector<double> sizes;
  for (unsigned seed = 1; seed <= seeds; ++seed) {
    const std::clock_t start = std::clock();
    sizes.push_back(static_cast<double>(build(seed)));
    times.push_back(1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return {median(times), median(sizes)};
}

Result measure_ours(const lockstep::Graph& graph) {
  return measure([&](unsigned seed) {
    const lockstep::EdgeSet kept = lockstep::ft_greedy_spanner(graph, {.stretch = stretch}, seed);
    return std::count(kept.begin(), kept.end(), true);
  });
}

// igraph's default error handler aborts, so its return codes need no checks.
Result measure_igraph(const lockstep::Graph& graph) {
  igraph_vector_int_t list;
  igraph_vector_int_init(&list, 0);
  for (const lockstep::WeightedEdge& edge : graph.edges()) {
    igraph_vector_int_push_back(&list, edge.source);
    igraph_vector_int_push_back(&list, edge.target);
  }
  igraph_t peer;
  igraph_create(&peer, &list, graph.vertex_count(), false);
  const Result result = measure([&](unsigned seed) {
    igraph_rng_seed(igraph_rng_default(), seed);
    igraph_spanner(&peer, &list, stretch, nullptr);
    return igraph_vector_int_size(&list);
  });
  igraph_destroy(&peer);
  igraph_vector_int_destroy(&list);
  return result;
}

void print_row(const std::filesystem::path& file) {
  const lockstep::Graph graph = lockstep::load_graph({.spec = file.string()});
  const Result ours = measure_ours(graph);
  const Result peer = measure_igraph(graph);
  fmt::print(
      "| `ft-greedy`, r = 0, stretch 3, {} | igraph's `igraph_spanner` | {:.1f} ms, {} edges "
      "| {:.1f} ms, {} edges | {:.2f} of its time, {:.2f} of its edges |\n",
      file.stem().string(), ours.milliseconds, ours.edges, peer.milliseconds, peer.edges,
      ours.milliseconds / peer.milliseconds, ours.edges / peer.edges);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: bench_greedy GRAPH_FOLDER\n", stderr);
    return 2;
  }
  try {
    print_row(std::filesystem::path(argv[1]) / "facebook_combined.txt");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
