#include "lockstep/sim/engine/post_office.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

/// After this many steps the stamps start again, and the slots are cleared once.
constexpr std::uint64_t stamp_period = std::uint64_t{1} << 27;

/// A message between ranks. A long one has its size in `word`, and its bytes follow.
struct [[gnu::packed]] Envelope {
  std::uint64_t word;
  std::uint32_t number;
  std::uint8_t size_code;
};
constexpr std::uint8_t broadcast_flag = 0x80;

}  // namespace

PostOffice::PostOffice(const Shard& shard)
    : shard_(shard),
      wiring_(shard),
      mailboxes_([&] {
        const std::size_t ports = wiring_.reverse_slots.size() + wiring_.ghost_port_targets.size();
        const std::size_t vertices = shard.local_count() + wiring_.ghost_port_starts.size();
        return std::array{Mailbox{SlotArray(ports), SlotArray(vertices)},
                          Mailbox{SlotArray(ports), SlotArray(vertices)}};
      }()),
      packed_(wiring_.peers.size()),
      packed_sizes_(wiring_.peers.size()),
      arrived_(wiring_.peers.size()) {}

void PostOffice::turn_over(StepContext& context) {
  const Mailbox& last = writing();
  const SlotSource sends{last.ports.data(), wiring_.reverse_slots.data()};
  const SlotSource broadcasts{last.broadcasts.data(), wiring_.neighbour_slots.data()};
  context.incoming = {{}, {}, last.stamp};
  if (last.use.sends) context.incoming.first = sends;
  if (last.use.broadcasts) {
    context.incoming.second = std::exchange(context.incoming.first, broadcasts);
  }

  ++steps_;
  Mailbox& next = writing();
  if (steps_ >= stamp_period && steps_ % stamp_period < 2) {
    next.ports.clear();
    next.broadcasts.clear();
  }
  next.stamp = static_cast<Stamp>(steps_ % stamp_period + 1) * stamp_step;
  next.use = {};
  next.arena.reset();
  context.port_slots = next.ports.data();
  context.broadcast_slots = next.broadcasts.data();
  context.arena = &next.arena;
  context.stamp = next.stamp;
}

void PostOffice::deliver(std::span<const std::uint32_t> senders, SlotUse use,
                         Scheduler& scheduler) {
  writing().use = use;
  if (!scheduler.all_awake()) wake_local_receivers(senders, scheduler);
  if (wiring_.peers.empty()) return;
  pack(senders.size() < wiring_.border.size() ? senders : wiring_.border);
  std::vector<ByteView> outgoing;
  for (std::size_t peer = 0; peer < packed_.size(); ++peer) {
    outgoing.emplace_back(packed_[peer].data(), packed_sizes_[peer]);
    bytes_to_other_ranks_ += packed_sizes_[peer];
  }
  shard_.ranks().exchange(wiring_.peer_ranks, outgoing, arrived_);
  for (std::size_t peer = 0; peer < arrived_.size(); ++peer) unpack(peer, scheduler);
}

std::optional<ByteView> PostOffice::sent(LocalIndex vertex, Port port) const {
  const Mailbox& box = writing();
  for (const Slot* slot :
       {&box.broadcasts[raw(vertex)], &box.ports[shard_.first_port(vertex) + raw(port)]}) {
    if (slot->holds(box.stamp)) return slot->bytes();
  }
  return std::nullopt;
}

void PostOffice::wake_local_receivers(std::span<const std::uint32_t> senders,
                                      Scheduler& scheduler) const {
  const Mailbox& box = writing();
  const auto first_ports = shard_.first_ports();
  for (const std::uint32_t sender : senders) {
    const bool to_all = box.use.broadcasts && box.broadcasts[sender].holds(box.stamp);
    for (std::uint32_t port = first_ports[sender]; port < first_ports[sender + 1]; ++port) {
      const std::uint32_t receiver = wiring_.neighbour_slots[port];
      if (receiver < shard_.local_count() && (to_all || box.ports[port].holds(box.stamp))) {
        scheduler.wake_for_message(receiver);
      }
    }
  }
}

void PostOffice::pack(std::span<const std::uint32_t> senders) {
  std::ranges::fill(packed_sizes_, 0);
  const auto append = [&](const Wiring::Export& route, const Slot& slot, std::uint8_t flag) {
    const bool is_long = slot.size_code() == spilled;
    const ByteView tail = is_long ? slot.bytes() : ByteView();
    const Envelope envelope{is_long ? tail.size() : slot.word, route.number,
                            static_cast<std::uint8_t>(slot.size_code() | flag)};
    Bytes& buffer = packed_[route.peer];
    const std::size_t start = packed_sizes_[route.peer];
    const std::size_t end = packed_sizes_[route.peer] = start + sizeof envelope + tail.size();
    if (end > buffer.size()) buffer.resize(end + start / 8);
    std::memcpy(&buffer[start], &envelope, sizeof envelope);
    if (is_long) std::memcpy(&buffer[start + sizeof envelope], tail.data(), tail.size());
  };
  const Mailbox& box = writing();
  for (const std::uint32_t sender : senders) {
    if (box.use.broadcasts && box.broadcasts[sender].holds(box.stamp)) {
      for (const auto& route : wiring_.broadcast_exports(sender)) {
        append(route, box.broadcasts[sender], broadcast_flag);
      }
    } else if (box.use.sends) {
      for (const auto& route : wiring_.port_exports(sender)) {
        if (box.ports[route.slot].holds(box.stamp)) append(route, box.ports[route.slot], 0);
      }
    }
  }
}

void PostOffice::unpack(std::size_t peer, Scheduler& scheduler) {
  Mailbox& box = writing();
  const bool must_wake = !scheduler.all_awake();
  for (ByteReader reader(arrived_[peer]); !reader.done();) {
    const auto envelope = reader.plain<Envelope>();
    const std::uint32_t size_code = envelope.size_code % stamp_step;
    const Slot slot = size_code == spilled
                          ? box.arena.slot_for(reader.raw(envelope.word), box.stamp)
                          : Slot{envelope.word, box.stamp + size_code};
    if ((envelope.size_code & broadcast_flag) == 0) {
      const std::uint32_t ghost_port = wiring_.peers[peer].first_ghost_port + envelope.number;
      box.ports[wiring_.reverse_slots.size() + ghost_port] = slot;
      box.use.sends = true;
      if (must_wake) scheduler.wake_for_message(wiring_.ghost_port_targets[ghost_port]);
      continue;
    }
    const std::uint32_t ghost = wiring_.peers[peer].first_ghost + envelope.number;
    box.broadcasts[shard_.local_count() + ghost] = slot;
    box.use.broadcasts = true;
    if (!must_wake) continue;
    for (auto port = wiring_.ghost_port_starts[ghost]; port < wiring_.ghost_port_starts[ghost + 1];
         ++port) {
      scheduler.wake_for_message(wiring_.ghost_port_targets[port]);
    }
  }
}

}  // namespace lockstep::detail
