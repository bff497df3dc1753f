#include "lockstep/sim/engine/workload.hpp"

#include <algorithm>
#include <array>

#include "lockstep/support/huge_pages.hpp"

namespace lockstep::detail {
namespace {

/// Collective among peers: their values for this rank's ghosts, in the order of the ghosts' slots.
/// `for_peer` gives this rank's values for a peer, in that peer's order.
template <class ForPeer>
std::vector<std::uint64_t> values_of_ghosts(const Communicator& ranks, const Wiring& wiring,
                                            std::size_t slots, const ForPeer& for_peer) {
  std::vector<std::vector<std::uint64_t>> own;
  std::vector<ByteView> outgoing;
  for (const Wiring::Peer& peer : wiring.peers)
    outgoing.push_back(std::as_bytes(std::span(own.emplace_back(for_peer(peer)))));
  std::vector<Bytes> incoming(outgoing.size());
  ranks.exchange(wiring.peer_ranks, outgoing, incoming);
  std::vector<std::uint64_t> values(slots);
  auto* next = reinterpret_cast<std::byte*>(values.data());
  for (const Bytes& part : incoming) next = std::ranges::copy(part, next).out;
  return values;
}

}  // namespace

Workload::Workload(const Shard& shard, const PostOffice& post)
    : shard_(shard), post_(post), vertices_(large_vector(shard.local_count(), OfVertex())) {}

void Workload::count(Round round, bool is_first_step, std::span<const std::uint32_t> stepped,
                     SlotUse use) {
  const bool is_uniform = use.uniform_size.has_value();
  uniform_bytes_ += use.uniform_size.value_or(0);
  Pattern pattern = Pattern::none;
  if (stepped.size() == vertices_.size() && (is_uniform || (!use.sends && !use.broadcasts)))
    pattern = is_uniform ? Pattern::uniform : Pattern::silent;
  const bool repeats = pattern != Pattern::none && pattern == last_pattern_ &&
                       round == last_round_ + 1 && !is_first_step;
  last_pattern_ = pattern;
  last_round_ = round;
  if (repeats) {
    ++repeats_;
    return;
  }

  if (use.sends && !is_uniform && port_bytes_.empty())
    port_bytes_ = large_vector<std::uint32_t>(shard_.all_neighbours().size(), 0);
  const Round now = round - repeats_;
  constexpr std::size_t ahead = 24;
  for (std::size_t turn = 0; turn < stepped.size(); ++turn) {
    __builtin_prefetch(&vertices_[stepped[std::min(turn + ahead, stepped.size() - 1)]], 1);
    const std::uint32_t vertex = stepped[turn];
    const bool sent =
        is_uniform ? shard_.degree(LocalIndex{vertex}) != 0 : count_bytes(vertex, use);
    OfVertex& own = vertices_[vertex];
    own.awake += Round{!is_first_step && own.counted_through < now} + Round{sent};
    own.counted_through = now + Round{sent};
  }
}

inline bool Workload::count_bytes(std::uint32_t vertex, SlotUse use) {
  const auto [ports, broadcasts, stamp] = post_.written();
  if (use.broadcasts && broadcasts.holds(vertex, stamp)) {
    vertices_[vertex].broadcast_bytes += broadcasts.bytes(vertex).size();
    return true;
  }
  if (!use.sends) return false;
  bool sent = false;
  for (std::uint32_t port = shard_.first_ports()[vertex], end = shard_.first_ports()[vertex + 1];
       port < end; ++port) {
    if (!ports.holds(port, stamp)) continue;
    sent = true;
    const std::uint64_t total = port_bytes_[port] + ports.bytes(port).size();
    port_bytes_[port] = static_cast<std::uint32_t>(total);
    if (total != port_bytes_[port]) further_port_bytes_[port] += total - port_bytes_[port];
  }
  return sent;
}

inline std::uint64_t Workload::port_bytes(std::uint32_t port) const {
  if (port_bytes_.empty()) return 0;
  const auto further = further_port_bytes_.find(port);
  return port_bytes_[port] + (further == further_port_bytes_.end() ? 0 : further->second);
}

Awake Workload::awake() const {
  std::uint64_t total = 0;
  Round most = 0;
  for (const OfVertex& own : vertices_) {
    total += own.awake + repeats_;
    most = std::max(most, own.awake + repeats_);
  }
  const auto vertices = static_cast<double>(std::max<VertexId>(shard_.shape().vertices, 1));
  return {static_cast<double>(shard_.ranks().sum(total)) / vertices, shard_.ranks().max(most)};
}

Load Workload::load() const {
  const Communicator& ranks = shard_.ranks();
  const Wiring& wiring = post_.wiring();
  const bool has_sends = ranks.max(!port_bytes_.empty()) != 0;
  const std::vector<std::uint64_t> of_ghosts =
      values_of_ghosts(ranks, wiring, wiring.ghost_starts.size(), [&](const Wiring::Peer& peer) {
        std::vector<std::uint64_t> bytes;
        bytes.reserve(peer.broadcast_slots.size());
        for (const std::uint32_t vertex : peer.broadcast_slots)
          bytes.push_back(vertices_[vertex].broadcast_bytes);
        return bytes;
      });
  std::vector<std::uint64_t> of_ghost_ports;
  if (has_sends) {
    of_ghost_ports = values_of_ghosts(
        ranks, wiring, wiring.ghost_port_targets.size(), [&](const Wiring::Peer& peer) {
          std::vector<std::uint64_t> bytes(peer.port_slots.size());
          for (std::size_t index = 0; index < bytes.size(); ++index)
            bytes[peer.port_numbers[index]] = port_bytes(peer.port_slots[index]);
          return bytes;
        });
  }

  // The most that came in through any port. Looking at the other ends is slow, and a vertex for
  // which even this much would set no record is passed over.
  std::uint64_t most_broadcast = 0;
  for (const OfVertex& own : vertices_)
    most_broadcast = std::max(most_broadcast, own.broadcast_bytes);
  std::uint64_t most_sent = 0;
  for (const std::uint32_t bytes : port_bytes_)
    most_sent = std::max<std::uint64_t>(most_sent, bytes);
  for (const auto& [port, bytes] : further_port_bytes_)
    most_sent = std::max(most_sent, port_bytes(port));
  const std::uint64_t most_back = ranks.max(most_broadcast) + ranks.max(most_sent);

  const std::size_t local_ports = wiring.reverse_slots.size();
  const auto came_back = [&](std::uint32_t port) {
    const std::uint32_t neighbour = wiring.neighbour_slots[port];
    const std::uint32_t reverse = wiring.reverse_slots[port];
    if (neighbour < vertices_.size())
      return vertices_[neighbour].broadcast_bytes + port_bytes(reverse);
    return of_ghosts[neighbour - vertices_.size()] +
           (has_sends ? of_ghost_ports[reverse - local_ports] : 0);
  };
  std::array<std::uint64_t, 2> most{};
  auto& [over_edge, at_vertex] = most;
  for (std::uint32_t vertex = 0; vertex < vertices_.size(); ++vertex) {
    const std::uint32_t first = shard_.first_ports()[vertex];
    const std::uint32_t end = shard_.first_ports()[vertex + 1];
    const std::uint64_t over_each = 2 * uniform_bytes_ + vertices_[vertex].broadcast_bytes;
    std::uint64_t sent = 0;
    std::uint64_t busiest = 0;
    for (std::uint32_t port = first; has_sends && port < end; ++port) {
      sent += port_bytes(port);
      busiest = std::max(busiest, port_bytes(port));
    }
    // An edge's record is found from the end that sent more.
    const std::uint64_t most_out = vertices_[vertex].broadcast_bytes + busiest;
    if (2 * (uniform_bytes_ + most_out) <= over_edge &&
        sent + (end - first) * (over_each + most_back) <= at_vertex)
      continue;
    std::uint64_t total = 0;
    for (std::uint32_t port = first; port < end; ++port) {
      const std::uint64_t carried = over_each + port_bytes(port) + came_back(port);
      over_edge = std::max(over_edge, carried);
      total += carried;
    }
    at_vertex = std::max(at_vertex, total);
  }
  ranks.max(most);
  return {over_edge, at_vertex};
}

}  // namespace lockstep::detail
