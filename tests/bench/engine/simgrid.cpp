// `exchange` beside SimGrid with an actor for each vertex, on its cheapest network model.
#include <fmt/format.h>

#include <simgrid/s4u.hpp>

#include "lockstep/algorithms/classic/exchange.hpp"
#include "timing.hpp"

namespace lockstep::bench {
namespace {

namespace s4u = simgrid::s4u;

constexpr Round peer_rounds = 10;
constexpr Round own_rounds = 5000;

/// Returns the CPU seconds of the simulation itself, after the actors have been made.
double run_simgrid(const Shard& shard, std::vector<std::uint64_t>& checksums) {
  const s4u::Engine engine("bench");
  xbt_log_control_set("root.thres:warning");
  s4u::Engine::set_config("network/model:Constant");
  s4u::Engine::set_config("contexts/stack-size:64");
  s4u::NetZone* zone = s4u::create_empty_zone("zone");
  std::vector<s4u::Host*> hosts;
  for (const VertexId id : shard.ids())
    hosts.push_back(zone->create_host(std::to_string(id), 1e9)->seal());
  zone->seal();

  detail::Wiring wiring(shard);
  wiring.connect_ports(1);
  const std::size_t ports = wiring.reverse_slots.size();
  std::vector<s4u::Mailbox*> mailboxes(ports);
  for (std::size_t port = 0; port < ports; ++port)
    mailboxes[port] = s4u::Mailbox::by_name(std::to_string(port));
  std::vector<std::uint64_t> payloads(ports * peer_rounds);
  for (const VertexId id : shard.ids()) {
    s4u::Actor::create("vertex", hosts[id], [&, id] {
      const std::uint32_t begin = shard.first_ports()[id];
      const std::uint32_t end = shard.first_ports()[id + 1];
      std::uint64_t sum = id;
      for (Round round = 0; round < peer_rounds; ++round) {
        std::vector<s4u::CommPtr> transfers;
        for (std::uint32_t port = begin; port < end; ++port) {
          std::uint64_t* payload = &payloads[round * ports + port];
          *payload = sum + (port - begin);
          transfers.push_back(
              mailboxes[wiring.reverse_slots[port]]->put_async(payload, sizeof sum));
        }
        sum = sum * 0x5851f42d4c957f2d + id;
        std::vector<std::uint64_t*> received(end - begin);
        for (std::uint32_t port = begin; port < end; ++port) {
          transfers.push_back(mailboxes[port]->get_async(&received[port - begin]));
        }
        s4u::Comm::wait_all(transfers);
        for (const std::uint64_t* value : received) sum += *value;
      }
      checksums[id] = sum;
    });
  }
  return cpu_seconds([&] { engine.run(); });
}

void compare() {
  const Shard shard = load_shard({}, {"grid:rows=100,cols=100"}).shard;
  const auto ports = static_cast<double>(2 * shard.edge_count());
  const double ours =
      best_of(3,
              [&] { return cpu_seconds([&] { Simulation(shard).run(Exchange<>{own_rounds}); }); }) /
      (ports * own_rounds);
  std::vector<std::uint64_t> checksums(shard.local_count());
  const double peer = run_simgrid(shard, checksums) / (ports * peer_rounds);
  if (!std::ranges::equal(Simulation(shard).run(Exchange<>{peer_rounds}), checksums, {},
                          &Exchange<>::checksum)) {
    throw std::logic_error("the engine and SimGrid disagree");
  }
  fmt::print(
      "| `exchange`, 100x100 grid | SimGrid, an actor a vertex | {:.2f} ns a message | {:.0f} ns | "
      "{:.0f} times faster |\n",
      ours * 1e9, peer * 1e9, peer / ours);
}

}  // namespace
}  // namespace lockstep::bench

int main() try { lockstep::bench::compare(); } catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
