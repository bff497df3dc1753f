#include "lockstep/sim/engine/wiring.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "lockstep/sim/engine/inbox.hpp"
#include "lockstep/support/huge_pages.hpp"
#include "lockstep/support/parallel_for.hpp"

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

/// A set of IDs that knows each member's place in it.
class RankedIds {
 public:
  RankedIds(std::span<const VertexId> ids, VertexId bound) : bits_(bound / 64 + 1) {
    for (const VertexId id : ids) bits_[id / 64] |= std::uint64_t{1} << id % 64;
    before_.reserve(bits_.size());
    for (std::size_t word = 0; word < bits_.size(); ++word) {
      before_.push_back(static_cast<std::uint32_t>(members_.size()));
      for (std::uint64_t bits = bits_[word]; bits != 0; bits &= bits - 1)
        members_.push_back(static_cast<VertexId>(word * 64 + std::countr_zero(bits)));
    }
  }

  const std::vector<VertexId>& members() const { return members_; }
  std::uint32_t place_of(VertexId id) const {
    return before_[id / 64] + std::popcount(bits_[id / 64] & ((std::uint64_t{1} << id % 64) - 1));
  }

 private:
  std::vector<std::uint64_t> bits_;
  std::vector<std::uint32_t> before_;
  std::vector<VertexId> members_;
};

}  // namespace

Wiring::Wiring(const Shard& shard) : neighbour_slots(shard.all_neighbours()), shard_(shard) {
  if (shard.ranks().size() > 1) {
    create_ghosts();
    list_broadcast_exports();
  } else if (!shard.partition().is_whole()) {
    seal_rim();
  }
}

// Ghosts are in the order of their ranks, and then of their IDs.
void Wiring::create_ghosts() {
  const RankedIds neighbours(shard_.all_neighbours(), shard_.shape().vertices);
  std::vector<std::uint32_t> next_slot(shard_.ranks().size());
  for (const VertexId id : neighbours.members()) ++next_slot[shard_.partition().owner(id)];
  for (int rank = 0; rank < shard_.ranks().size(); ++rank) {
    const std::uint32_t ghosts = std::exchange(next_slot[rank], shard_.local_count() + ghost_count);
    if (ghosts == 0 || rank == shard_.ranks().rank()) continue;
    peer_ranks.push_back(rank);
    peers.push_back({.first_ghost = ghost_count, .ghosts = ghosts});
    ghost_count += ghosts;
  }
  std::vector<std::uint32_t> slots;
  slots.reserve(neighbours.members().size());
  for (const VertexId id : neighbours.members()) {
    slots.push_back(shard_.owns(id) ? raw(shard_.index_of(id))
                                    : next_slot[shard_.partition().owner(id)]++);
  }
  translated_neighbours_ = large_vector<std::uint32_t>(neighbour_slots.size(), 0);
  std::ranges::transform(neighbour_slots, translated_neighbours_.begin(),
                         [&](VertexId id) { return slots[neighbours.place_of(id)]; });
  neighbour_slots = translated_neighbours_;
}

void Wiring::list_broadcast_exports() {
  // Local vertices count as one more peer, which spares each port an unpredictable branch.
  const auto here = static_cast<std::uint32_t>(peers.size());
  std::vector<std::uint32_t> peer_of_slot(shard_.local_count(), here);
  for (std::uint32_t peer = 0; peer < here; ++peer)
    peer_of_slot.insert(peer_of_slot.end(), peers[peer].ghosts, peer);
  std::vector<std::uint32_t> ports_to(here + 1);
  std::vector<std::uint32_t> last_sender(here + 1, shard_.local_count());
  std::vector<std::uint32_t> reached(here + 2);
  for (std::uint32_t vertex = 0; vertex < shard_.local_count(); ++vertex) {
    last_sender[here] = vertex;
    std::size_t count = 0;
    for (auto port = shard_.first_ports()[vertex]; port < shard_.first_ports()[vertex + 1];
         ++port) {
      const std::uint32_t peer = reached[count] = peer_of_slot[neighbour_slots[port]];
      ++ports_to[peer];
      count += std::exchange(last_sender[peer], vertex) != vertex ? 1 : 0;
    }
    for (const std::uint32_t peer : std::span(reached).first(count)) {
      std::vector<std::uint32_t>& senders = peers[peer].broadcast_slots;
      broadcasts_.items.push_back({vertex, peer, static_cast<std::uint32_t>(senders.size())});
      senders.push_back(vertex);
    }
    broadcasts_.end_vertex();
    if (count != 0) border.push_back(vertex);
  }
  for (std::uint32_t peer = 0; peer < here; ++peer) {
    peers[peer].first_ghost_port = ghost_port_count;
    ghost_port_count += ports_to[peer];
  }
}

// The neighbours that nobody simulates all share one ghost, which never sends.
void Wiring::seal_rim() {
  for (const VertexId neighbour : neighbour_slots) {
    translated_neighbours_.push_back(shard_.owns(neighbour) ? raw(shard_.index_of(neighbour))
                                                            : shard_.local_count());
  }
  neighbour_slots = translated_neighbours_;
  ghost_count = ghost_port_count = 1;
}

void Wiring::index_ghosts() {
  if (ghost_starts.empty()) sort_cut();
}

std::vector<std::uint32_t> Wiring::sort_cut() {
  const std::uint32_t locals = shard_.local_count();
  ghost_starts.assign(ghost_count + std::size_t{1}, 0);
  for (const std::uint32_t slot : neighbour_slots) {
    if (slot >= locals) ++ghost_starts[slot - locals];
  }
  std::partial_sum(ghost_starts.begin(), ghost_starts.end(), ghost_starts.begin());
  ghost_neighbours = large_vector<std::uint32_t>(ghost_port_count, 0);
  std::vector<std::uint32_t> ports = large_vector<std::uint32_t>(ghost_port_count, 0);
  for (std::uint32_t vertex = locals; vertex-- > 0;) {
    for (auto port = shard_.first_ports()[vertex]; port < shard_.first_ports()[vertex + 1];
         ++port) {
      if (neighbour_slots[port] < locals) continue;
      const std::uint32_t place = --ghost_starts[neighbour_slots[port] - locals];
      ghost_neighbours[place] = vertex;
      ports[place] = port;
    }
  }
  return ports;
}

void Wiring::connect_ports(unsigned threads) {
  constexpr std::size_t ports_a_share = 1 << 16;
  // Each share has a cursor for every vertex.
  constexpr std::size_t most_shares = 8;
  constexpr std::int64_t slots_in_cache = 1 << 16;
  const std::size_t ports = neighbour_slots.size();
  padded_reverse_slots_ = large_vector<std::uint32_t>(ports + prefetch_distance, 0);
  reverse_slots = std::span(padded_reverse_slots_).first(ports);
  const std::size_t shares =
      std::min({ports / ports_a_share + 1, std::size_t{threads}, most_shares});
  parallel_for(shares, threads, [&](std::size_t share) {
    connect_local_ports(static_cast<std::uint32_t>(shard_.local_count() * share / shares),
                        static_cast<std::uint32_t>(shard_.local_count() * (share + 1) / shares));
  });
  if (shard_.ranks().size() > 1) {
    connect_cut_ports();
    list_port_exports();
  }
  std::size_t far_ports = 0;
  for (std::int64_t port = 0; port < std::ssize(reverse_slots); ++port) {
    far_ports += std::abs(reverse_slots[port] - port) > slots_in_cache ? 1 : 0;
  }
  scattered = far_ports > ports / 2;
}

// Vertices come in ID order and ports are taken in it, so the port that leads back is always
// further along. A port that leads elsewhere is left at the first ghost's.
void Wiring::connect_local_ports(std::uint32_t first_vertex, std::uint32_t end_vertex) {
  if (first_vertex == end_vertex) return;
  const auto ids = shard_.ids();
  const auto first_ports = shard_.first_ports();
  const auto neighbour_at = [&](std::uint32_t place) {
    return shard_.all_neighbours()[shard_.arranged(place)];
  };
  std::vector<std::uint32_t> cursors(first_ports.begin(), first_ports.end());
  for (std::uint32_t vertex = 0; ids[first_vertex] != 0 && vertex < ids.size(); ++vertex) {
    std::uint32_t& cursor = cursors[vertex];
    while (cursor < first_ports[vertex + 1] && neighbour_at(cursor) < ids[first_vertex]) ++cursor;
  }
  // Where a rank's IDs are a range, a vertex's local ports follow each other.
  const bool must_search = ids.back() - ids.front() >= ids.size();
  for (std::uint32_t vertex = first_vertex; vertex < end_vertex; ++vertex) {
    for (std::uint32_t port = first_ports[vertex]; port < first_ports[vertex + 1]; ++port) {
      if (neighbour_slots[port] >= ids.size()) {
        reverse_slots[port] = static_cast<std::uint32_t>(reverse_slots.size());
        continue;
      }
      std::uint32_t& cursor = cursors[neighbour_slots[port]];
      while (must_search && neighbour_at(cursor) != ids[vertex]) ++cursor;
      reverse_slots[port] = shard_.arranged(cursor++);
    }
  }
}

void Wiring::connect_cut_ports() {
  const std::vector<std::uint32_t> ports = sort_cut();
  ghost_port_targets = large_vector<std::uint32_t>(ghost_port_count, 0);
  for (const Peer& peer : peers) {
    const std::uint32_t first = peer.first_ghost_port;
    std::vector<std::uint32_t> numbers(ghost_starts[peer.first_ghost + peer.ghosts] - first);
    for (std::size_t index = 0; index < numbers.size(); ++index)
      numbers[index] = shard_.ids()[ghost_neighbours[first + index]];
    number_by_district(numbers, shard_);
    for (std::size_t index = 0; index < numbers.size(); ++index) {
      const std::uint32_t ghost_port = first + numbers[index];
      ghost_port_targets[ghost_port] = ghost_neighbours[first + index];
      reverse_slots[ports[first + index]] += ghost_port;
    }
  }
}

void Wiring::list_port_exports() {
  std::vector<std::uint32_t> peer_of_rank(shard_.ranks().size());
  for (std::uint32_t peer = 0; peer < peers.size(); ++peer) peer_of_rank[peer_ranks[peer]] = peer;
  ports_.items.reserve(ghost_port_count);
  for (std::uint32_t vertex = 0; vertex < shard_.local_count(); ++vertex) {
    for (auto place = shard_.first_ports()[vertex]; place < shard_.first_ports()[vertex + 1];
         ++place) {
      const std::uint32_t port = shard_.arranged(place);
      if (neighbour_slots[port] < shard_.local_count()) continue;
      const VertexId receiver = shard_.all_neighbours()[port];
      const std::uint32_t peer = peer_of_rank[shard_.partition().owner(receiver)];
      std::vector<std::uint32_t>& slots = peers[peer].port_slots;
      ports_.items.push_back({port, peer, static_cast<std::uint32_t>(slots.size())});
      slots.push_back(port);
      peers[peer].port_numbers.push_back(receiver);
    }
    ports_.end_vertex();
  }
  for (Peer& peer : peers) number_by_district(peer.port_numbers, shard_);
  for (Export& route : ports_.items) route.number = peers[route.peer].port_numbers[route.number];
}

}  // namespace lockstep::detail
