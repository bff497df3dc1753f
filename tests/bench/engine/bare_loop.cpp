// `exchange` beside the least code that computes the same checksums: no counts, no digest, no
// scheduling, and messages of one fixed size.
#include <fmt/format.h>

#include "lockstep/algorithms/classic/exchange.hpp"
#include "timing.hpp"

namespace lockstep::bench {
namespace {

constexpr Round rounds = 40;

enum class Layout : std::uint8_t { slot_a_port_pushed, slot_a_port_pulled, value_a_vertex };

template <Layout Kind>
[[gnu::noinline]] std::vector<std::uint64_t> bare_loop(const Shard& shard,
                                                       std::span<const std::uint32_t> reverse) {
  constexpr bool by_vertex = Kind == Layout::value_a_vertex;
  const std::uint32_t* first = shard.first_ports().data();
  const std::uint32_t* far = by_vertex ? shard.all_neighbours().data() : reverse.data();
  const std::uint32_t vertices = shard.local_count();
  std::vector<std::uint64_t> checksums(vertices);
  // The engine's own allocator, so that both have huge pages.
  const std::size_t words = by_vertex ? vertices : reverse.size();
  const detail::SlotArray one(words);
  const detail::SlotArray other(words);
  std::uint64_t* last = one.slots().words;
  std::uint64_t* next = other.slots().words;
  for (Round round = 0; round <= rounds; ++round, std::swap(last, next)) {
    for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) {
      const std::uint32_t begin = first[vertex];
      const std::uint32_t end = first[vertex + 1];
      std::uint64_t sum = checksums[vertex] * 0x5851f42d4c957f2d + vertex;
      for (std::uint32_t port = begin; port < end; ++port) {
        sum += last[Kind == Layout::slot_a_port_pushed ? port : far[port]];
      }
      checksums[vertex] = sum;
      if (by_vertex) next[vertex] = sum;
      for (std::uint32_t port = begin; !by_vertex && port < end; ++port) {
        next[Kind == Layout::slot_a_port_pushed ? far[port] : port] = sum + (port - begin);
      }
    }
  }
  return checksums;
}

template <bool SameToAll>
void compare(const Shard& shard, std::string_view graph_name) {
  detail::Wiring wiring(shard);
  wiring.connect_ports(1);
  std::vector<std::uint64_t> expected;
  std::vector<Exchange<SameToAll>> nodes;
  const auto time_bare = [&](auto loop) {
    return cpu_seconds([&] { expected = loop(shard, wiring.reverse_slots); });
  };
  double ours = HUGE_VAL;
  double bare = HUGE_VAL;
  for (int turn = 0; turn < 3; ++turn) {
    bare = std::min(bare, SameToAll ? time_bare(bare_loop<Layout::value_a_vertex>)
                                    : std::min(time_bare(bare_loop<Layout::slot_a_port_pushed>),
                                               time_bare(bare_loop<Layout::slot_a_port_pulled>)));
    Simulation simulation(shard);
    simulation.engine().prepare();
    ours =
        std::min(ours, cpu_seconds([&] { nodes = simulation.run(Exchange<SameToAll>{rounds}); }));
  }
  if (!std::ranges::equal(nodes, expected, {}, &Exchange<SameToAll>::checksum)) {
    throw std::logic_error("the engine and the bare loop disagree");
  }
  const double nanoseconds = 1e9 / static_cast<double>(rounds * 2 * shard.edge_count());
  fmt::print(
      "| {}, {} | a bare loop, one {} | {:.2f} ns a message | {:.2f} ns | {:.2f} times its CPU "
      "time |\n",
      SameToAll ? "broadcast" : "`exchange`", graph_name,
      SameToAll ? "value a vertex" : "slot a port", ours * nanoseconds, bare * nanoseconds,
      ours / bare);
}

}  // namespace
}  // namespace lockstep::bench

int main() try {
  using namespace lockstep;
  for (const char* spec : {"grid:rows=1000,cols=1000", "gnm:n=1000000,m=8000000"}) {
    const Shard shard = load_shard({}, {spec}).shard;
    bench::compare<false>(shard, spec);
    bench::compare<true>(shard, spec);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
