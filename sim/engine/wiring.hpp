// Which slot each port reads. A node writes only its own slots and its neighbours come to read
// them. A vertex on another rank has a ghost here, whose slots the exchange between ranks fills.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lockstep/sim/shard/shard.hpp"

namespace lockstep::detail {

/// Both sides number the ports that cross between two ranks alike, so the wiring is built without a
/// message: by the receiver's district, then by sender, then by receiver. A district is a range of
/// IDs whose mail fits in the cache, so a cut port is cheap to read however the edges are
/// scattered.
class Wiring {
 public:
  /// Enough for broadcasts to nodes that are awake. Many programs never need the rest.
  explicit Wiring(const Shard& shard);
  Wiring(const Wiring&) = delete;
  Wiring& operator=(const Wiring&) = delete;

  /// Makes `ghost_starts` and `ghost_neighbours`, unless they are there.
  void index_ghosts();
  /// Makes all that has to do with single ports.
  void connect_ports(unsigned threads);
  bool has_ports() const { return !padded_reverse_slots_.empty(); }

  /// A rank that holds a neighbour, and where its ghosts and their ports start.
  struct Peer {
    std::uint32_t first_ghost = 0;
    std::uint32_t ghosts = 0;
    std::uint32_t first_ghost_port = 0;
    /// The local port slots that it needs, rising by vertex, and its number for each.
    std::vector<std::uint32_t> port_slots{};
    std::vector<std::uint32_t> port_numbers{};
    /// The local broadcast slots that it needs, by its numbers for them.
    std::vector<std::uint32_t> broadcast_slots{};
  };

  /// A local slot that a peer needs, and the number under which the peer knows it.
  struct Export {
    std::uint32_t slot;
    std::uint32_t peer;
    std::uint32_t number;
  };

  /// By port: the neighbour's broadcast slot, and its slot for this edge. Ghosts' slots follow the
  /// local ones.
  std::span<const std::uint32_t> neighbour_slots;
  std::span<std::uint32_t> reverse_slots;

  /// Whether most ports read a slot far from their own, as in a random graph.
  bool scattered = false;

  std::vector<int> peer_ranks;
  std::vector<Peer> peers;
  std::uint32_t ghost_count = 0;
  std::uint32_t ghost_port_count = 0;

  /// By ghost, its range of `ghost_neighbours`, which are local vertices.
  std::vector<std::uint32_t> ghost_starts;
  std::vector<std::uint32_t> ghost_neighbours;
  /// By ghost port, the local vertex at the other end.
  std::vector<std::uint32_t> ghost_port_targets;

  /// The local vertices with a neighbour elsewhere.
  std::vector<std::uint32_t> border;

  std::span<const Export> port_exports(std::uint32_t vertex) const { return ports_.of(vertex); }
  std::span<const Export> broadcast_exports(std::uint32_t vertex) const {
    return broadcasts_.of(vertex);
  }

 private:
  struct ExportLists {
    std::vector<std::uint32_t> starts{0};
    std::vector<Export> items;

    std::span<const Export> of(std::uint32_t vertex) const {
      return std::span(items).subspan(starts[vertex], starts[vertex + 1] - starts[vertex]);
    }
    void end_vertex() { starts.push_back(static_cast<std::uint32_t>(items.size())); }
  };

  void create_ghosts();
  void list_broadcast_exports();
  void seal_rim();
  /// Indexes the ghosts, and returns the local port of each of `ghost_neighbours`.
  std::vector<std::uint32_t> sort_cut();
  void connect_local_ports(std::uint32_t first_vertex, std::uint32_t end_vertex);
  void connect_cut_ports();
  void list_port_exports();

  const Shard& shard_;
  /// Longer than `reverse_slots`, so that a prefetch may look past its end.
  std::vector<std::uint32_t> padded_reverse_slots_;
  /// Unused on one rank, where a neighbour's ID is its slot.
  std::vector<std::uint32_t> translated_neighbours_;
  ExportLists ports_;
  ExportLists broadcasts_;
};

}  // namespace lockstep::detail
