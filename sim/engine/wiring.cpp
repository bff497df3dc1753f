#include "lockstep/sim/engine/wiring.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "lockstep/sim/engine/inbox.hpp"
#include "lockstep/support/huge_pages.hpp"

namespace lockstep::detail {
namespace {

/// Replaces each of some vertices by its place in a stable sort of them by district.
void number_by_district(std::span<VertexId> receivers, const Shard& shard) {
  constexpr std::uint64_t ports_a_district = 1 << 15;
  constexpr std::uint64_t most_districts = 1 << 12;
  const std::uint64_t districts =
      std::clamp<std::uint64_t>(2 * shard.edge_count() / ports_a_district, 1, most_districts);
  const auto shift = std::bit_width(shard.shape().vertices / districts);
  std::vector<std::uint32_t> next(districts + 2);
  for (const std::uint64_t receiver : receivers) ++next[(receiver >> shift) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (VertexId& receiver : receivers) receiver = next[std::uint64_t{receiver} >> shift]++;
}

struct CutPort {
  VertexId neighbour;
  std::uint32_t vertex;
  std::uint32_t port;
};

/// A radix sort, which is stable and several times faster here than Boost's spreadsort.
void sort_by_neighbour(std::vector<CutPort>& cut) {
  constexpr int digit_bits = 10;
  constexpr std::uint64_t digits = 1 << digit_bits;
  const auto [least, greatest] = std::ranges::minmax(cut, {}, &CutPort::neighbour);
  const std::uint64_t range = greatest.neighbour - least.neighbour;
  std::vector<CutPort> moved = large_vector(cut.size(), CutPort{});
  for (int shift = 0; range >> shift != 0; shift += digit_bits) {
    const auto digit = [shift, first = least.neighbour](const CutPort& port) {
      return ((port.neighbour - first) >> shift) % digits;
    };
    std::array<std::uint32_t, digits + 1> next{};
    for (const CutPort& port : cut) ++next[digit(port) + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (const CutPort& port : cut) moved[next[digit(port)]++] = port;
    cut.swap(moved);
  }
}

}  // namespace

Wiring::Wiring(const Shard& shard)
    : neighbour_slots(shard.all_neighbours()),
      padded_reverse_slots_(
          large_vector<std::uint32_t>(neighbour_slots.size() + prefetch_distance, 0)) {
  reverse_slots = std::span(padded_reverse_slots_).first(neighbour_slots.size());
  connect_local_ports(shard);
  if (shard.ranks().size() > 1) {
    create_ghosts(shard);
    list_exports(shard);
  } else if (!shard.partition().is_whole()) {
    seal_rim(shard);
  }
  ghost_starts.push_back(static_cast<std::uint32_t>(ghost_port_targets.size()));
  constexpr std::int64_t slots_in_cache = 1 << 16;
  std::size_t far_ports = 0;
  for (std::int64_t port = 0; port < std::ssize(reverse_slots); ++port) {
    far_ports += std::abs(reverse_slots[port] - port) > slots_in_cache ? 1 : 0;
  }
  scattered = far_ports > reverse_slots.size() / 2;
}

// Vertices come in ID order and ports are taken in it, so the port that leads back is always
// further along.
void Wiring::connect_local_ports(const Shard& shard) {
  const auto neighbours = shard.all_neighbours();
  const bool all_local = shard.ranks().size() == 1 && shard.partition().is_whole();
  std::vector<std::uint32_t> cursors(shard.first_ports().begin(), shard.first_ports().end());
  // Where a rank's IDs are a range, a vertex's local ports follow each other once the first is
  // found.
  const auto ids = shard.ids();
  const bool must_search = !ids.empty() && ids.back() - ids.front() >= ids.size();
  for (std::uint32_t vertex = 0; !all_local && vertex < shard.local_count(); ++vertex) {
    std::uint32_t& cursor = cursors[vertex];
    while (cursor < cursors[vertex + 1] && !shard.owns(neighbours[shard.arranged(cursor)]))
      ++cursor;
  }
  for (const LocalIndex vertex : shard.vertices()) {
    std::uint32_t port = shard.first_port(vertex);
    for (const VertexId neighbour : shard.neighbours(vertex)) {
      if (shard.owns(neighbour)) {
        std::uint32_t& cursor = cursors[raw(shard.index_of(neighbour))];
        while (must_search && neighbours[shard.arranged(cursor)] != shard.id(vertex)) ++cursor;
        reverse_slots[port] = shard.arranged(cursor++);
      }
      ++port;
    }
  }
}

void Wiring::create_ghosts(const Shard& shard) {
  const auto local_ports = static_cast<std::uint32_t>(reverse_slots.size());
  std::vector<std::vector<CutPort>> cut_by_rank(shard.ranks().size());
  translated_neighbours_ = large_vector<std::uint32_t>(local_ports, 0);
  for (const LocalIndex vertex : shard.vertices()) {
    std::uint32_t port = shard.first_port(vertex);
    for (const VertexId neighbour : shard.neighbours(vertex)) {
      if (shard.owns(neighbour)) {
        translated_neighbours_[port] = raw(shard.index_of(neighbour));
      } else {
        cut_by_rank[shard.partition().owner(neighbour)].push_back({neighbour, raw(vertex), port});
      }
      ++port;
    }
  }

  const auto ghost_count = [&] { return static_cast<std::uint32_t>(ghost_starts.size()); };
  for (int rank = 0; rank < shard.ranks().size(); ++rank) {
    std::vector<CutPort> cut = std::move(cut_by_rank[rank]);
    if (cut.empty()) continue;
    sort_by_neighbour(cut);
    std::vector<std::uint32_t> numbers(cut.size());
    std::ranges::transform(cut, numbers.begin(),
                           [&](const CutPort& port) { return shard.ids()[port.vertex]; });
    number_by_district(numbers, shard);

    const auto first = static_cast<std::uint32_t>(ghost_port_targets.size());
    peer_ranks.push_back(rank);
    Peer& peer = peers.emplace_back(Peer{.first_ghost = ghost_count(), .first_ghost_port = first});
    ghost_port_targets.resize(first + cut.size());
    ghost_neighbours.resize(first + cut.size());
    for (std::uint32_t index = 0; index < cut.size(); ++index) {
      const auto [neighbour, vertex, port] = cut[index];
      if (index == 0 || neighbour != cut[index - 1].neighbour)
        ghost_starts.push_back(first + index);
      ghost_neighbours[first + index] = ghost_port_targets[first + numbers[index]] = vertex;
      translated_neighbours_[port] = shard.local_count() + ghost_count() - 1;
      reverse_slots[port] = local_ports + first + numbers[index];
    }
    peer.ghosts = ghost_count() - peer.first_ghost;
  }
  neighbour_slots = translated_neighbours_;
}

// The neighbours that nobody simulates all share one ghost, which never sends.
void Wiring::seal_rim(const Shard& shard) {
  for (const VertexId neighbour : shard.all_neighbours()) {
    const bool is_inside = shard.owns(neighbour);
    if (!is_inside)
      reverse_slots[translated_neighbours_.size()] =
          static_cast<std::uint32_t>(reverse_slots.size());
    translated_neighbours_.push_back(is_inside ? raw(shard.index_of(neighbour))
                                               : shard.local_count());
  }
  neighbour_slots = translated_neighbours_;
  ghost_port_targets.resize(1);
}

void Wiring::list_exports(const Shard& shard) {
  const std::size_t local_ports = reverse_slots.size();
  std::vector<std::uint32_t> peer_of_rank(shard.ranks().size());
  for (std::uint32_t peer = 0; peer < peers.size(); ++peer) peer_of_rank[peer_ranks[peer]] = peer;

  ports_.items.reserve(ghost_port_targets.size());
  for (const LocalIndex vertex : shard.vertices()) {
    const std::uint32_t first_port = shard.first_port(vertex);
    for (std::uint32_t place = first_port; place < first_port + shard.degree(vertex); ++place) {
      const std::uint32_t port = shard.arranged(place);
      if (reverse_slots[port] < local_ports) continue;
      const std::uint32_t peer =
          peer_of_rank[shard.partition().owner(shard.all_neighbours()[port])];
      const auto add = [peer](std::uint32_t slot, std::vector<std::uint32_t>& of_peer,
                              ExportLists& lists) {
        lists.items.push_back({slot, peer, static_cast<std::uint32_t>(of_peer.size())});
        of_peer.push_back(slot);
      };
      add(port, peers[peer].port_slots, ports_);
      peers[peer].port_numbers.push_back(shard.all_neighbours()[port]);
      std::vector<std::uint32_t>& senders = peers[peer].broadcast_slots;
      if (senders.empty() || senders.back() != raw(vertex)) add(raw(vertex), senders, broadcasts_);
    }
    ports_.end_vertex();
    broadcasts_.end_vertex();
    if (!port_exports(raw(vertex)).empty()) border.push_back(raw(vertex));
  }
  for (Peer& peer : peers) number_by_district(peer.port_numbers, shard);
  for (Export& route : ports_.items) route.number = peers[route.peer].port_numbers[route.number];
}

}  // namespace lockstep::detail
