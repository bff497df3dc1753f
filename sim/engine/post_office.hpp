// Holds two rounds of messages, the one being read and the one being written, and carries those
// that cross between ranks.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lockstep/sim/engine/crew.hpp"
#include "lockstep/sim/engine/node.hpp"
#include "lockstep/sim/engine/scheduler.hpp"
#include "lockstep/sim/engine/wiring.hpp"

namespace lockstep::detail {

/// Which kinds of slot a round has filled.
struct SlotUse {
  bool sends = false;
  bool broadcasts = false;
  /// Set if every port of every rank has a message of this size, and all are of one kind.
  std::optional<std::uint32_t> uniform_size{};
};

class PostOffice {
 public:
  PostOffice(const Shard& shard, const Crew& crew);

  /// Collective, and needed before the first message through a single port is delivered.
  void connect_ports();
  /// For the long messages of a lane in this step.
  Arena& arena(unsigned lane) { return writing().arenas[lane]; }

  /// Makes what was written readable and sets `context` up for the next step.
  void turn_over(StepContext& context);

  /// Wakes the vertices of this rank to which a local vertex has sent in this step.
  void wake_receivers_of(std::uint32_t sender, bool to_all, Scheduler::Desk& desk) const {
    const Mailbox& box = writing();
    const std::uint32_t local_count = shard_.local_count();
    for (std::uint32_t port = shard_.first_ports()[sender], end = shard_.first_ports()[sender + 1];
         port < end; ++port) {
      const std::uint32_t receiver = wiring_.neighbour_slots[port];
      if (receiver < local_count && (to_all || box.ports.holds(port, box.stamp)))
        desk.wake(receiver);
    }
  }
  /// The same for all the due nodes.
  void wake_local_receivers(SlotUse use, Scheduler& scheduler) const;

  /// Delivers what the due nodes wrote, and wakes those who got something from another rank.
  /// Neighbouring ranks must call it too.
  void deliver(SlotUse use, Scheduler& scheduler);

  /// The first stage for one vertex, and the second for another.
  [[gnu::always_inline]] void prefetch(std::uint32_t far, std::uint32_t near) const {
    __builtin_prefetch(&shard_.first_ports()[far]);
    for (const Mailbox& box : mailboxes_) __builtin_prefetch(box.broadcasts.tags + far);
    __builtin_prefetch(wiring_.neighbour_slots.data() + shard_.first_ports()[near]);
  }

  /// What a local vertex has sent through a port in this step.
  std::optional<ByteView> sent(LocalIndex vertex, Port port) const;
  bool has_sent(LocalIndex vertex) const;
  bool has_broadcast(LocalIndex vertex) const {
    return writing().broadcasts.holds(raw(vertex), writing().stamp);
  }
  struct Written {
    Slots ports;
    Slots broadcasts;
    Stamp stamp;
  };
  /// All that has been sent in this step.
  Written written() const { return {writing().ports, writing().broadcasts, writing().stamp}; }
  const Wiring& wiring() const { return wiring_; }
  /// Takes a message back, before it is delivered.
  void drop(LocalIndex vertex, Port port, SlotUse& use);

  std::uint64_t bytes_to_other_ranks() const { return bytes_to_other_ranks_; }

 private:
  struct Mailbox {
    SlotArray port_memory;
    SlotArray broadcast_memory;
    std::vector<Arena> arenas;
    Slots ports = port_memory.slots();
    Slots broadcasts = broadcast_memory.slots();
    Stamp stamp = 0;
    SlotUse use{};
    /// Since the slots were last cleared.
    SlotUse dirty{};
  };

  Mailbox& writing() { return mailboxes_[steps_ % 2]; }
  const Mailbox& writing() const { return mailboxes_[steps_ % 2]; }

  void pack(std::span<const std::uint32_t> senders);
  void pack_uniform();
  void exchange_uniform(std::span<const ByteView> outgoing, Scheduler& scheduler);
  void unpack(std::size_t peer, Scheduler& scheduler);

  const Shard& shard_;
  const Crew& crew_;
  Wiring wiring_;
  std::array<Mailbox, 2> mailboxes_;
  std::uint64_t steps_ = 0;
  /// By peer. Long messages are read where they arrived, so `arrived_` lasts until the next step.
  std::vector<Bytes> packed_;
  std::vector<std::size_t> packed_sizes_;
  std::vector<Bytes> arrived_;
  std::uint64_t bytes_to_other_ranks_ = 0;
};

}  // namespace lockstep::detail
