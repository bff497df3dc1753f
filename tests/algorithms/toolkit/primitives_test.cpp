// The toolkit as a user's program has it. tests/python/test_toolkit.py has more on the same code.
#include <gmock/gmock.h>

#include <numeric>

#include "lockstep/node_program.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

using toolkit::Cluster;

TEST(Ball, HoldsWhatADirectSearchFinds) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = seed < 36 ? small_random_graph(seed, seed % 2 == 0, seed % 3 == 0, 9)
                                  : generated("gnm:n=30,m=36,seed=" + std::to_string(seed));
    const VertexId n = graph.vertex_count();
    const std::vector<double> hops =
        all_distances(Graph({n}, {graph.edges().begin(), graph.edges().end()}), {}, {});
    const Shard shard({}, graph);
    for (const std::uint32_t radius : {0, 1, 2, 3, 40}) {
      Simulation simulation(shard);
      const auto balls = simulation.run_protocol(
          [&](Node& node) { return toolkit::ball(node, radius, std::to_string(node.id())); });
      EXPECT_EQ(simulation.statistics().rounds, radius);
      for (VertexId centre = 0; centre < n; ++centre) {
        const auto far = [&](VertexId vertex) { return hops[centre * n + vertex]; };
        std::map<VertexId, std::uint32_t> distances;
        std::map<VertexId, std::string> values;
        for (VertexId vertex = 0; vertex < n; ++vertex) {
          if (far(vertex) > radius) continue;
          distances[vertex] = static_cast<std::uint32_t>(far(vertex));
          values[vertex] = std::to_string(vertex);
        }
        std::vector<WeightedEdge> edges;
        std::ranges::copy_if(graph.edges(), std::back_inserter(edges), [&](const auto& edge) {
          return std::min(far(edge.source), far(edge.target)) < radius;
        });
        EXPECT_EQ(balls[centre].distances, distances);
        EXPECT_EQ(balls[centre].values, values);
        EXPECT_EQ(balls[centre].edges, edges);
      }
    }
  }
}

struct Offer {
  std::string word;
  std::vector<double> prices;
};

toolkit::Solution<std::string, double> echo_offers(const toolkit::Region<Offer>& cluster,
                                                   double factor) {
  toolkit::Solution<std::string, double> solution;
  for (const auto& [member, offer] : cluster.values)
    solution.vertices[member] = offer.word + std::to_string(offer.prices.size());
  for (const WeightedEdge& edge : cluster.edges) solution.edges[edge.ends()] = factor * edge.weight;
  return solution;
}
const toolkit::JobOf<echo_offers> echo_job("echo-offers");

Protocol<bool> check_answers(Node& node, const toolkit::Clustering& clustering) {
  Cluster cluster = co_await toolkit::decompose(node, clustering);
  const Offer offer{std::string(40, 'x'), std::vector<double>(node.id())};
  const auto answer = co_await toolkit::solve_at_centre(node, cluster, echo_job, offer, 3.0);
  EXPECT_EQ(answer.value, offer.word + std::to_string(node.id()));
  std::map<Port, double> edges;
  std::map<Port, double> incoming;
  for (const auto [port, arc] : incident_edges(node))
    (arc == Arc::out ? edges : incoming)[port] = 3 * node.weight(port, arc);
  EXPECT_EQ(answer.edges, edges);
  EXPECT_EQ(answer.incoming, incoming);
  co_return true;
}

TEST(Centres, AnswerVerticesAndEdgesWithAnyValues) {
  for (const std::string direction : {"true", "false"}) {
    const Shard shard({}, generated("gnm:n=60,m=110,weights=1..9,directed=" + direction));
    for (const bool connected : {false, true}) {
      const toolkit::Clustering clustering(60, 0.3, 4, connected);
      Simulation simulation(shard);
      simulation.run_protocol([&](Node& node) { return check_answers(node, clustering); });
      EXPECT_EQ(simulation.statistics().rounds, clustering.rounds_to_solve());
    }
  }
}

Protocol<std::pair<VertexId, double>> count_component(Node& node) {
  co_await idle_until(node, 5);
  const Cluster all = co_await toolkit::elect_leader(node);
  const double size = co_await toolkit::tree_sum(node, all, 1.0);
  const VertexId leader = co_await toolkit::tree_broadcast(node, all, node.id());
  EXPECT_EQ(leader, all.centre);
  EXPECT_EQ(node.round(), node.degree() == 0 ? 5 : 5 + 6 * all.radius + 2);
  co_return std::pair(leader, size);
}

TEST(Trees, CarrySumsAndBroadcastsInCongest) {
  const Shard shard({}, generated("gnm:n=80,m=60"));
  std::map<VertexId, double> sizes;
  const auto nodes = Simulation(shard, {.max_message_bytes = 8}).run_protocol(count_component);
  for (const auto& [leader, size] : nodes) ++sizes[leader];
  EXPECT_GT(sizes.size(), 10);
  for (const auto& [leader, size] : nodes) EXPECT_EQ(size, sizes[leader]);
}

std::map<VertexId, std::string> in_capitals(std::map<VertexId, std::string> words, char first) {
  for (auto& [member, word] : words) word.front() = first;
  return words;
}
const toolkit::JobOf<in_capitals> capitals_job("capitals");

Protocol<std::string> by_way_of_the_centre(Node& node) {
  Cluster cluster = co_await toolkit::decompose(node, toolkit::Clustering(node.vertex_count()));
  auto words = co_await toolkit::gather(node, cluster, "v" + std::to_string(node.id()));
  if (!words.empty()) words = co_await toolkit::compute(node, capitals_job, words, 'V');
  const std::optional<std::string> own = co_await toolkit::scatter(node, cluster, words);
  co_return own.value();
}

TEST(Trees, GatherAndScatterAroundAJob) {
  const Shard shard({}, generated("cycle:n=40"));
  const std::vector<std::string> words = Simulation(shard).run_protocol(by_way_of_the_centre);
  for (VertexId id = 0; id < 40; ++id) EXPECT_EQ(words[id], "V" + std::to_string(id));
}

TEST(Output, ShowsACheckerWhatNodesWereTold) {
  const auto say_all = [](Node& node) -> Protocol<std::vector<VertexId>> {
    std::vector<VertexId> ids = co_await learn_neighbours(node);
    co_return ids;
  };
  const auto run = [&](Experiment& experiment) {
    experiment.report_edges("far_id", experiment.simulation().run_protocol(say_all),
                            [](const auto& ids, Port port) { return ids[raw(port)]; });
    experiment.report_edges("port", std::vector<int>(12), [](int, Port port) { return raw(port); });
  };
  int edges = 0;
  const auto check = [&](const problems::Output& output) -> std::optional<std::string> {
    for (const auto& [from, to, weight] : output.graph().edges()) {
      EXPECT_EQ(output.number("far_id", from, to), output.id(to));
      EXPECT_EQ(output.number("port", from, to), raw(output.port(from, to)));
      EXPECT_EQ(output.input("x", from), std::to_string(from % 4));
      ++edges;
    }
    return std::nullopt;
  };
  Registry registry;
  registry.add({.name = "own", .run = run, .problem = problems::checked_by("own", check)});
  const std::string grid = "grid:rows=3,cols=4";
  run_on(generated(grid), "own", {{"graph", grid}, {"inputs", "x"}, {"ports", "random"}}, registry);
  EXPECT_EQ(edges, 17);
}

}  // namespace
}  // namespace lockstep::testing
