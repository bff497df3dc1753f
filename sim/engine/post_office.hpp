// Holds two rounds of messages, the one being read and the one being written, and carries those
// that cross between ranks.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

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
  explicit PostOffice(const Shard& shard);

  /// Makes what was written readable and sets `context` up for the next step.
  void turn_over(StepContext& context);

  /// Delivers what the due nodes wrote and wakes the receivers. Neighbouring ranks must call it
  /// too.
  void deliver(SlotUse use, Scheduler& scheduler);

  /// What a local vertex has sent through a port in this step.
  std::optional<ByteView> sent(LocalIndex vertex, Port port) const;
  bool has_sent(LocalIndex vertex) const;
  bool has_broadcast(LocalIndex vertex) const {
    return writing().broadcasts.holds(raw(vertex), writing().stamp);
  }
  /// Takes that message back, before it is delivered.
  void drop(LocalIndex vertex, Port port, SlotUse& use);

  std::uint64_t bytes_to_other_ranks() const { return bytes_to_other_ranks_; }

 private:
  struct Mailbox {
    SlotArray port_memory;
    SlotArray broadcast_memory;
    Slots ports = port_memory.slots();
    Slots broadcasts = broadcast_memory.slots();
    Arena arena{};
    Stamp stamp = 0;
    SlotUse use{};
    /// Since the slots were last cleared.
    SlotUse dirty{};
  };

  Mailbox& writing() { return mailboxes_[steps_ % 2]; }
  const Mailbox& writing() const { return mailboxes_[steps_ % 2]; }

  void wake_local_receivers(Scheduler& scheduler) const;
  void pack(std::span<const std::uint32_t> senders);
  void pack_uniform();
  void exchange_uniform(std::span<const ByteView> outgoing, Scheduler& scheduler);
  void unpack(std::size_t peer, Scheduler& scheduler);

  const Shard& shard_;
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
