// A run that is started again skips the iterations that it had finished.
#include <gmock/gmock.h>

#include <atomic>
#include <memory>
#include <set>

#include "lockstep/sim/engine/checkpoint_log.hpp"
#include "lockstep/sim/engine/copies.hpp"
#include "lockstep/sim/engine/simulation.hpp"
#include "tests/support/chatter.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {
namespace {

struct WithArray {
  std::vector<int> list;
  int pair[2];  // NOLINT(modernize-avoid-c-arrays)
};
struct WithParts {
  std::vector<int> list;
  std::map<int, std::string> names;
  bool flag = false;
};
struct WithBase : WithParts {
  int more = 0;
};
struct WithItself {
  std::vector<WithItself> children;
};
static_assert(detail::is_sendable<std::pair<std::set<int>, std::optional<double>>>());
static_assert(!detail::is_sendable<WithArray>() && !detail::is_sendable<WithBase>() &&
              !detail::is_sendable<WithItself>() && !detail::is_sendable<std::unique_ptr<int>>());
#ifndef __clang__
static_assert(detail::is_sendable<WithParts>());
#endif

/// Two loops of five iterations, with other rounds around them.
class TwoLoops {
 public:
  struct Outcome {
    std::vector<std::vector<std::uint64_t>> results;
    Statistics statistics;
    std::vector<std::vector<VertexId>> senders;

    bool operator==(const Outcome&) const = default;
  };

  /// It dies as it begins that iteration.
  Outcome run(int last_iteration = 0, const std::string& identity = "same") {
    begun = 0;
    const detail::CheckpointFile file{std::filesystem::exists(path), [&] { return path; },
                                      [&] { return identity; }, 0, 0};
    Simulation simulation(shard_, {.record_senders = true, .checkpoint_file = &file});
    const ProtocolStart<std::uint64_t> start = [&](Node& copy) {
      if (copy.id() == 0 && ++begun == last_iteration) throw std::runtime_error("killed");
      if (decides) copy.decide();
      copy.begin_phase(copy.random("phase").chance(0.99) ? "usual" : "rare");
      return chatter(copy);
    };
    auto results = simulation.run_protocol([&](Node& node) { return at_node(node, start); });
    return {results, simulation.statistics(),
            simulation.engine().observer().senders_by_active_round()};
  }

  TempDir dir;
  std::string path = dir / "checkpoints.bin";
  std::atomic<int> begun = 0;
  bool decides = false;

 private:
  static Protocol<std::vector<std::uint64_t>> at_node(Node& node,
                                                      const ProtocolStart<std::uint64_t>& start) {
    std::vector<std::uint64_t> all(1, co_await chatter(node));
    for (int loop = 0; loop < 2; ++loop) {
      const CopyPlan plan{.copies = 5,
                          .rounds_each = 6,
                          .purpose = loop == 0 ? "a" : "b",
                          .only_results_count = true};
      const std::vector<std::uint64_t> results = co_await repeat(node, plan, start);
      all.insert(all.end(), results.begin(), results.end());
      for (const Message message : node.inbox()) all.push_back(detail::hash64(message.bytes()));
    }
    co_return all;
  }

  Shard shard_{{}, generated("gnm:n=150,m=400")};
};

TEST(Checkpoints, ARunThatDiedGoesOnAsAnUnbrokenOne) {
  const TwoLoops::Outcome unbroken = TwoLoops().run();
  // An iteration is stored once the next has begun, and the last of a loop never is.
  const std::map<int, int> left_after_dying_in = {{2, 10}, {4, 8}, {6, 6}, {9, 4}, {10, 3}};
  for (const auto& [last, left] : left_after_dying_in) {
    TwoLoops loops;
    EXPECT_THROW(loops.run(last), std::runtime_error);
    EXPECT_TRUE(loops.run() == unbroken) << last;
    EXPECT_EQ(loops.begun, left) << last;
    EXPECT_TRUE(loops.run() == unbroken) << last;
    EXPECT_EQ(loops.begun, 2) << last;
  }
}

TEST(Checkpoints, ATornFileLosesOnlyItsEnd) {
  TwoLoops loops;
  const TwoLoops::Outcome unbroken = loops.run();
  std::filesystem::resize_file(loops.path, std::filesystem::file_size(loops.path) - 1);
  EXPECT_TRUE(loops.run() == unbroken);
  EXPECT_EQ(loops.begun, 3);
}

TEST(Checkpoints, AreNotTakenFromAnotherProgramNorAcrossADecision) {
  TwoLoops loops;
  loops.run();
  loops.run(0, "other");
  EXPECT_EQ(loops.begun, 10);

  TwoLoops deciding;
  deciding.decides = true;
  deciding.run();
  EXPECT_FALSE(std::filesystem::exists(deciding.path));
}

}  // namespace
}  // namespace lockstep::testing
