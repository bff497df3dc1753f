// What crossing between two ranks costs, and one round that moves over 2 GiB. Run it under mpirun.
#include <fmt/format.h>

#include "lockstep/algorithms/classic/exchange.hpp"
#include "lockstep/sim/shard/collect.hpp"
#include "timing.hpp"

namespace lockstep::bench {
namespace {

double seconds_a_round(const Shard& shard, Round rounds) {
  std::vector<Exchange<>> nodes;
  return best_of(3, [&] { return simulate(shard, Exchange<>{rounds}, nodes); }) /
         static_cast<double>(rounds);
}

void measure_costs(const Communicator& ranks) {
  const double fixed = seconds_a_round(load_shard(ranks, {"path:n=2"}).shard, 100'000);
  const GraphSource grid{"grid:rows=1000,cols=1000"};
  const Shard blocks = load_shard(ranks, grid).shard;
  const Shard hashed = load_shard(ranks, grid, PartitionMethod::hash).shard;
  const double local = seconds_a_round(blocks, 40);
  const double scattered = seconds_a_round(hashed, 40);
  const double messages_a_rank = 2.0 * static_cast<double>(blocks.edge_count()) / ranks.size();
  const double cut_share = partition_quality(hashed).cut_fraction;
  if (!ranks.is_root()) return;
  fmt::print("| a round with one message each way | {:.2f} µs |\n", fixed * 1e6);
  fmt::print("| a message on the grid, block partition | {:.2f} ns |\n",
             local / messages_a_rank * 1e9);
  fmt::print("| more for a message that crosses ranks | {:.2f} ns |\n",
             (scattered - local) / (messages_a_rank * cut_share) * 1e9);
}

struct HugeMessage {
  static constexpr std::size_t size = (std::size_t{9} << 28) + 5;
  std::uint64_t hash = 0;

  void step(Node& node) {
    for (const Message message : node.inbox()) hash = detail::hash64(message.bytes());
    if (node.round() == 1) return node.halt();
    if (node.id() != 0) return;
    Bytes content(size);
    for (std::size_t at = 0; at < size; at += 4093) content[at] = static_cast<std::byte>(at >> 12);
    hash = detail::hash64(content);
    node.send(Port{0}, content);
  }
};

void send_huge_message(const Communicator& ranks) {
  std::vector<HugeMessage> nodes;
  const double seconds = simulate(load_shard(ranks, {"path:n=2"}).shard, HugeMessage(), nodes);
  const std::uint64_t hash = nodes.at(0).hash;
  if (ranks.max(hash) != ~ranks.max(~hash)) throw std::logic_error("the message arrived altered");
  if (!ranks.is_root()) return;
  fmt::print("| one message of {:.2f} GiB, made, sent and checked | {:.1f} s |\n",
             static_cast<double>(HugeMessage::size) / 0x1p30, seconds);
}

}  // namespace
}  // namespace lockstep::bench

int main() try {
  const lockstep::MpiSession session;
  if (session.world().size() != 2) throw std::invalid_argument("run this on two ranks");
  lockstep::bench::measure_costs(session.world());
  lockstep::bench::send_huge_message(session.world());
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
