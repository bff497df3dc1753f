// What can be sent as it is, and at what size.
#include <gmock/gmock.h>

#include <map>

#include "lockstep/sim/engine/simulation.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/graphs.hpp"

namespace lockstep::testing {
namespace {

struct Offer {
  std::uint8_t kind = 0;
  double price = 0;

  friend bool operator==(const Offer&, const Offer&) = default;
};

struct Tree {
  std::string name;
  std::optional<Offer> offer;
  std::vector<Tree> children;

  friend bool operator==(const Tree&, const Tree&) = default;
};

/// Sends `value` both ways over one edge, reads it as `Read`, and returns a message's size.
template <class Sent, class Read = Sent>
std::uint64_t size_on_the_wire(const Sent& value) {
  const Shard edge({}, generated("path:n=2"));
  Simulation simulation(edge);
  simulation.run_protocol([&](Node& node) -> Protocol<bool> {
    node.id() == 0 ? node.send(Port{0}, value) : node.broadcast(value);
    co_await next_round(node);
    const auto read = (*node.inbox().begin()).as<Read>();
    if constexpr (std::is_same_v<Sent, Read>) {
      EXPECT_TRUE(read == value);
    }
    co_return true;
  });
  return simulation.statistics().traffic.bytes / 2;
}

TEST(Values, GoAsTheirPartsWithoutPadding) {
  EXPECT_EQ(size_on_the_wire(std::pair<std::uint32_t, double>(7, 0.5)), 12);
  EXPECT_EQ(size_on_the_wire(std::tuple<bool, std::int16_t, float>(true, -3, 2)), 7);
  EXPECT_EQ(size_on_the_wire(std::vector<std::uint32_t>{1, 2, 3}), 1 + 12);
  EXPECT_EQ(size_on_the_wire(std::vector<bool>{true, false}), 1 + 2);
  EXPECT_EQ(size_on_the_wire(std::array<double, 2>{1, 2}), 16);
  EXPECT_EQ(size_on_the_wire(std::string("hello")), 1 + 5);
  EXPECT_EQ(size_on_the_wire(std::optional<std::uint32_t>()), 1);
  EXPECT_EQ(size_on_the_wire(std::map<std::uint8_t, double>{{1, 2}}), 1 + 9);
  EXPECT_EQ(size_on_the_wire(Offer{1, 2.5}), 9);
  EXPECT_EQ(size_on_the_wire(Tree{"a", Offer{1, 2}, {Tree{"b", {}, {}}}}),
            2 + 10 + 1 + (2 + 1 + 1));
  EXPECT_EQ(size_on_the_wire(Bytes(3)), 3);
}

TEST(Values, CannotBeReadAsATypeOfAnotherSize) {
  using Small = std::pair<std::uint8_t, std::uint8_t>;
  EXPECT_THROW((size_on_the_wire<Offer, Small>({})), ModelViolation);
  EXPECT_THROW((size_on_the_wire<Small, Offer>({})), ModelViolation);
  EXPECT_THROW((size_on_the_wire<std::uint64_t, std::vector<double>>(~std::uint64_t{0} >> 1)),
               ModelViolation);
}

#if __has_builtin(__builtin_clear_padding)
TEST(Values, PaddingThatIsWrittenIsZero) {
  Offer dirty;
  std::memset(static_cast<void*>(&dirty), 0xab, sizeof dirty);
  const Bytes written = ByteWriter().plain(dirty).take();
  EXPECT_EQ(std::ranges::count(written, std::byte{0xab}), 9);
  EXPECT_EQ(std::ranges::count(written, std::byte{0}), 7);
}
#endif

}  // namespace
}  // namespace lockstep::testing
