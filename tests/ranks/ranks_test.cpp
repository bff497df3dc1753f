// Run under mpirun. Each test does the same work on all ranks and alone, and compares.
#include <gmock/gmock.h>

#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"
#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/sim/jobs/assignment.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/runs.hpp"

namespace lockstep::testing {
namespace {

const Communicator* world = nullptr;

struct Observed {
  Statistics statistics;
  std::uint64_t digest = 0;
  std::vector<std::pair<std::string, double>> metrics;
  std::vector<double> figures{};
  std::string verdict{};
  std::uint64_t outputs = 0;
  bool operator==(const Observed&) const = default;
};

Observed observe(const Communicator& ranks, PartitionMethod method, const std::string& spec,
                 const std::string& algorithm, const Choices& choices) {
  const Registry registry = builtin_algorithms();
  const LoadedGraph graph = load_shard(ranks, {spec}, method);
  const Result outcome = registry.perform(graph, settings_with(registry, algorithm, choices), {});
  Observed observed{outcome.statistics, outcome.digest, outcome.findings.metrics};
  if (const auto& lp = outcome.findings.lp) observed.figures = {lp->value, lp->lower_bound};
  const bool has_figures = outcome.check && outcome.check->figures;
  observed.verdict = ranks.broadcast_text(has_figures ? outcome.check->figures->dump() : "");
  for (const VertexColumn& column : outcome.findings.columns) {
    for (std::size_t place = 0; place < column.values.size(); ++place)
      observed.outputs += detail::mix(graph.shard.ids()[place], column.values[place].value_or(-1));
  }
  observed.outputs = ranks.sum(observed.outputs);
  return observed;
}

void expect_same_everywhere(const std::string& spec, const std::string& algorithm,
                            const Choices& choices = {}) {
  const Observed alone = observe({}, PartitionMethod::block, spec, algorithm, choices);
  for (const auto method :
       {PartitionMethod::block, PartitionMethod::hash, PartitionMethod::metis}) {
    EXPECT_TRUE(observe(*world, method, spec, algorithm, choices) == alone)
        << algorithm << " on " << spec << " with partition " << static_cast<int>(method);
  }
}

TEST(Ranks, ExamplesGiveTheSameExecution) {
  for (const char* algorithm : {"bfs", "luby-mis", "exchange", "padded-decomposition"}) {
    expect_same_everywhere("gnm:n=200,m=300", algorithm);
    expect_same_everywhere("path:n=2", algorithm);
  }
  expect_same_everywhere("gnm:n=200,m=300", "exchange", {{"broadcast", true}});
}

TEST(Ranks, TheTextbookGivesTheSameResultsOnEveryFamily) {
  // Its many rounds are slow with more ranks than cores, so one number of them must do.
  if (world->size() != 3) GTEST_SKIP();
  const auto expect_same = [](const std::string& spec, const char* algorithm, Choices choices) {
    choices.emplace_back("ports", "random");
    EXPECT_TRUE(observe(*world, PartitionMethod::hash, spec, algorithm, choices) ==
                observe({}, PartitionMethod::block, spec, algorithm, choices))
        << algorithm << " on " << spec;
  };
  for (const std::string& spec : small_families()) {
    expect_same(spec, "delta-colouring", {});
    expect_same(spec, "ghaffari-mis", {});
    expect_same(spec, "dominating-set", {{"schedule", "parallel"}, {"iterations", 8}});
    if (!spec.starts_with("gadget")) expect_same(spec + ",weights=1..5", "mst", {});
  }
  for (const std::string family : {"cycle", "path", "tree"})
    expect_same(family + ":n=50,oriented=true", "cole-vishkin", {});
}

TEST(Ranks, CutPortsMeetAcrossSeveralDistricts) {
  const std::string spec = "gnm:n=3000,m=70000";
  expect_same_everywhere(spec, "exchange", {{"rounds", 3}, {"ids", "random"}, {"ports", "random"}});
  expect_same_everywhere(spec, "baswana-sen");
  expect_same_everywhere(spec, "luby-mis");
}

TEST(Ranks, SpannersAreTheSame) {
  const std::string weighted = "rgg:n=150,degree=9,weights=0.1..7.5";
  const std::string arcs = "gnm:n=40,m=500,directed=true,weights=1..5";
  expect_same_everywhere(arcs, "ft2-distributed",
                         {{"faults", 1}, {"iterations", 5}, {"alpha", 0.5}});
  expect_same_everywhere(weighted, "ft2-distributed",
                         {{"schedule", "parallel"}, {"iterations", 9}});
  expect_same_everywhere(weighted, "ft2-central");
  expect_same_everywhere("gnm:n=100,m=2000", "derbel", {{"knows_n", false}, {"stretch", 5}});
  expect_same_everywhere(weighted, "ft-conversion", {{"faults", 1}, {"iterations", 6}});
  expect_same_everywhere(weighted, "ft-local-greedy", {{"faults", 1}});
  for (const int stretch : {2, 3}) {
    expect_same_everywhere(arcs, "auto", {{"stretch", stretch}, {"faults", 1}, {"effort", 0.01}});
    expect_same_everywhere("complete:n=3", "auto", {{"stretch", stretch}});
  }
}

TEST(Ranks, TheCheckGivesTheSameVerdictFromHalos) {
  for (const char* spec : {"rgg:n=900,degree=10", "rgg:n=900,degree=10,weights=1..4",
                           "gnm:n=150,m=2000,directed=true", "gnm:n=300,m=3000"}) {
    const Graph graph = load_graph({spec});
    const Shard shard(*world, graph);
    const EdgeSet kept = ft_greedy_spanner(graph, {3, 1}, 1);
    const Shard spanner(*world, graph.subgraph(kept));
    for (const SpannerRequest request :
         {SpannerRequest{3, 1}, {4, 1}, {3, 2}, {3, 2, FaultKind::edge}}) {
      const Verdict alone = verify_spanner(graph, kept, request);
      const Verdict shared =
          verify_spanner(shard, spanner, request, {.threads = 1, .most_edges_held = 10});
      EXPECT_EQ(shared.valid(), request.faults == 1) << spec;
      EXPECT_NEAR(shared.stretch_reached, alone.stretch_reached, 1e-9);
      ASSERT_EQ(shared.witness.has_value(), alone.witness.has_value());
      if (!alone.witness) continue;
      EXPECT_EQ(shared.witness->edge, alone.witness->edge);
      EXPECT_GT(shared.witness->spanner_distance, request.stretch * shared.witness->graph_distance);
    }
  }
}

TEST(Ranks, JobsAreDealtEvenlyWhereverTheyCameFrom) {
  std::vector<std::uint64_t> sizes;
  for (std::uint64_t job = 0; job < (world->is_root() ? 500U : 20U); ++job)
    sizes.push_back(100 + job % 37 * 50);
  const std::vector<int> solvers = detail::assign_jobs(*world, sizes);
  std::vector<std::uint64_t> loads(world->size());
  for (std::size_t job = 0; job < sizes.size(); ++job) loads.at(solvers[job]) += sizes[job];
  world->sum(loads);
  EXPECT_LT(std::ranges::max(loads), std::ranges::min(loads) * 11 / 10);
}

TEST(Ranks, PayloadsLongerThanAPieceArriveWhole) {
  for (const std::size_t piece_size : {13, 64}) {
    const Communicator ranks = world->with_piece_size(piece_size);
    const auto payload = [&](int from, int to) {
      return Bytes(piece_size * (from + to) + to % 2, static_cast<std::byte>(10 * from + to));
    };
    std::vector<Bytes> outgoing(ranks.size());
    for (int to = 0; to < ranks.size(); ++to) outgoing[to] = payload(ranks.rank(), to);
    const std::vector<Bytes> incoming = ranks.all_to_all(outgoing);
    for (int from = 0; from < ranks.size(); ++from) {
      EXPECT_EQ(incoming[from], payload(from, ranks.rank()));
    }
    EXPECT_EQ(ranks.broadcast(payload(ranks.rank(), 3), 1), payload(1, 3));
    const std::string spec = "gnm:n=60,m=700";
    EXPECT_TRUE(observe(ranks, PartitionMethod::hash, spec, "derbel", {}) ==
                observe({}, PartitionMethod::block, spec, "derbel", {}));
  }
}

TEST(Ranks, ReductionsAreUnsignedAndWrap) {
  constexpr std::uint64_t top = std::uint64_t{1} << 63;
  for (const std::size_t length : {1, 4, 100}) {
    std::vector<std::uint64_t> largest(length, world->is_root() ? top + 5 : 7);
    std::vector<std::uint64_t> sums(length, top - 1);
    world->max(largest);
    world->sum(sums);
    EXPECT_THAT(largest, ::testing::Each(top + 5));
    EXPECT_THAT(sums, ::testing::Each((top - 1) * world->size()));
  }
}

TEST(Ranks, AnErrorOnOneIsThrownOnAll) {
  const auto fail_on_last = [] {
    world->agree([] {
      if (world->rank() == world->size() - 1) throw InputError("only here");
    });
  };
  EXPECT_THAT(fail_on_last, ::testing::ThrowsMessage<InputError>("only here"));
}

}  // namespace
}  // namespace lockstep::testing

int main(int argc, char** argv) {
  const lockstep::MpiSession session;
  lockstep::testing::world = &session.world();
  ::testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
