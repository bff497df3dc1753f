#include "lockstep/sim/engine/workload.hpp"

#include <algorithm>
#include <array>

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

Workload::Workload(const Shard& shard, const PostOffice& post, const Crew& crew)
    : shard_(shard),
      post_(post),
      crew_(crew),
      sent_before_(shard.local_count() / 64 + 1),
      sent_now_(sent_before_.size()),
      used_before_(crew.lanes()),
      used_now_(crew.lanes()) {
  of_vertices_.make(awake_place(shard.local_count()));
}

void Workload::count(Round round, bool is_first_step, std::span<const std::uint32_t> stepped,
                     SlotUse use) {
  const bool is_uniform = use.uniform_size.has_value();
  uniform_bytes_ += use.uniform_size.value_or(0);
  Pattern pattern = Pattern::none;
  if (stepped.size() == shard_.local_count() && (is_uniform || (!use.sends && !use.broadcasts)))
    pattern = is_uniform ? Pattern::uniform : Pattern::silent;
  const bool repeats = pattern != Pattern::none && pattern == last_pattern_ &&
                       round == last_round_ + 1 && !is_first_step;
  last_pattern_ = pattern;
  last_round_ = round;
  if (repeats) {
    ++repeats_;
    return;
  }

  if (use.sends && !is_uniform) of_ports_.make(shard_.all_neighbours().size());
  crew_.share(stepped, Crew::many_light / 4, [&](unsigned lane, Crew::Vertices some) {
    count_each(some, is_first_step, use, used_now_[lane]);
  });
  for (std::vector<std::uint32_t>& words : used_before_) {
    for (const std::uint32_t word : words) sent_before_[word] = 0;
    words.clear();
  }
  sent_before_.swap(sent_now_);
  used_before_.swap(used_now_);
}

void Workload::count_each(Crew::Vertices stepped, bool is_first_step, SlotUse use,
                          std::vector<std::uint32_t>& used_words) {
  const bool is_uniform = use.uniform_size.has_value();
  constexpr std::size_t ahead = 24;
  for (std::size_t turn = 0; turn < stepped.size(); ++turn) {
    of_vertices_.prefetch(awake_place(stepped[std::min(turn + ahead, stepped.size() - 1)]));
    const std::uint32_t vertex = stepped[turn];
    const bool sent =
        is_uniform ? shard_.degree(LocalIndex{vertex}) != 0 : count_bytes(vertex, use);
    const std::uint64_t bit = std::uint64_t{1} << (vertex % 64);
    const bool is_new_round = !is_first_step && (sent_before_[vertex / 64] & bit) == 0;
    of_vertices_.add(awake_place(vertex), Round{is_new_round} + Round{sent});
    if (!sent) continue;
    if (sent_now_[vertex / 64] == 0) used_words.push_back(vertex / 64);
    sent_now_[vertex / 64] |= bit;
  }
}

inline bool Workload::count_bytes(std::uint32_t vertex, SlotUse use) {
  const auto [ports, broadcasts, stamp] = post_.written();
  if (use.broadcasts && broadcasts.holds(vertex, stamp)) {
    of_vertices_.add(broadcast_place(vertex), broadcasts.bytes(vertex).size());
    return true;
  }
  if (!use.sends) return false;
  bool sent = false;
  for (std::uint32_t port = shard_.first_ports()[vertex], end = shard_.first_ports()[vertex + 1];
       port < end; ++port) {
    if (!ports.holds(port, stamp)) continue;
    sent = true;
    of_ports_.add(port, ports.bytes(port).size());
  }
  return sent;
}

void Workload::save(LocalIndex vertex, ByteWriter& writer) const {
  writer.number(of_vertices_[awake_place(raw(vertex))] + repeats_);
  writer.number(broadcast_bytes(raw(vertex)) + uniform_bytes_);
  for (std::uint32_t port = 0; !of_ports_.empty() && port < shard_.degree(vertex); ++port)
    writer.number(of_ports_[shard_.first_port(vertex) + port]);
}

void Workload::restore(LocalIndex vertex, ByteReader reader) {
  repeats_ = uniform_bytes_ = 0;
  of_vertices_.set(awake_place(raw(vertex)), reader.number());
  of_vertices_.set(broadcast_place(raw(vertex)), reader.number());
  if (!reader.done()) of_ports_.make(shard_.all_neighbours().size());
  for (std::uint32_t port = 0; !of_ports_.empty() && port < shard_.degree(vertex); ++port)
    of_ports_.set(shard_.first_port(vertex) + port, reader.done() ? 0 : reader.number());
}

Awake Workload::awake() const {
  std::uint64_t total = 0;
  Round most = 0;
  for (std::uint32_t vertex = 0, count = shard_.local_count(); vertex < count; ++vertex) {
    const Round rounds = of_vertices_[awake_place(vertex)] + repeats_;
    total += rounds;
    most = std::max(most, rounds);
  }
  const auto vertices = static_cast<double>(std::max<VertexId>(shard_.shape().vertices, 1));
  return {static_cast<double>(shard_.ranks().sum(total)) / vertices, shard_.ranks().max(most)};
}

Load Workload::load() const {
  const Communicator& ranks = shard_.ranks();
  const Wiring& wiring = post_.wiring();
  const bool has_sends = ranks.max(!of_ports_.empty()) != 0;
  const std::vector<std::uint64_t> of_ghosts =
      values_of_ghosts(ranks, wiring, wiring.ghost_count, [&](const Wiring::Peer& peer) {
        std::vector<std::uint64_t> bytes;
        bytes.reserve(peer.broadcast_slots.size());
        for (const std::uint32_t vertex : peer.broadcast_slots)
          bytes.push_back(broadcast_bytes(vertex));
        return bytes;
      });
  std::vector<std::uint64_t> of_ghost_ports;
  if (has_sends) {
    of_ghost_ports =
        values_of_ghosts(ranks, wiring, wiring.ghost_port_count, [&](const Wiring::Peer& peer) {
          std::vector<std::uint64_t> bytes(peer.port_slots.size());
          for (std::size_t index = 0; index < bytes.size(); ++index)
            bytes[peer.port_numbers[index]] = port_bytes(peer.port_slots[index]);
          return bytes;
        });
  }

  // The most that came in through any port. Looking at the other ends is slow, and a vertex for
  // which even this much would set no record is passed over.
  const std::uint32_t count = shard_.local_count();
  const std::size_t local_ports = wiring.neighbour_slots.size();
  std::uint64_t most_broadcast = 0;
  for (std::uint32_t vertex = 0; vertex < count; ++vertex)
    most_broadcast = std::max(most_broadcast, broadcast_bytes(vertex));
  std::uint64_t most_sent = 0;
  for (std::uint32_t port = 0; !of_ports_.empty() && port < local_ports; ++port)
    most_sent = std::max(most_sent, of_ports_[port]);
  const std::uint64_t most_back = ranks.max(most_broadcast) + ranks.max(most_sent);

  const auto came_back = [&](std::uint32_t port) {
    const std::uint32_t neighbour = wiring.neighbour_slots[port];
    const std::uint32_t reverse = has_sends ? wiring.reverse_slots[port] : 0;
    if (neighbour < count) return broadcast_bytes(neighbour) + port_bytes(reverse);
    return of_ghosts[neighbour - count] + (has_sends ? of_ghost_ports[reverse - local_ports] : 0);
  };
  std::array<std::uint64_t, 2> most{};
  auto& [over_edge, at_vertex] = most;
  for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
    const std::uint32_t first = shard_.first_ports()[vertex];
    const std::uint32_t end = shard_.first_ports()[vertex + 1];
    const std::uint64_t over_each = 2 * uniform_bytes_ + broadcast_bytes(vertex);
    std::uint64_t sent = 0;
    std::uint64_t busiest = 0;
    for (std::uint32_t port = first; has_sends && port < end; ++port) {
      sent += port_bytes(port);
      busiest = std::max(busiest, port_bytes(port));
    }
    // An edge's record is found from the end that sent more.
    const std::uint64_t most_out = broadcast_bytes(vertex) + busiest;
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
