#include "lockstep/sim/engine/post_office.hpp"

#include <algorithm>

#include "lockstep/support/huge_pages.hpp"

namespace lockstep::detail {
namespace {

/// After this many steps the stamps start again, and the slots are cleared once.
constexpr std::uint64_t stamp_period = 4094;

/// A message between ranks. A long one has its size in `word`, and its bytes follow.
struct [[gnu::packed]] Envelope {
  std::uint64_t word;
  std::uint32_t number;
  std::uint8_t size_code;
};
constexpr std::uint8_t broadcast_flag = 0x80;

constexpr std::size_t words_a_line = 8;

}  // namespace

PostOffice::PostOffice(const Shard& shard, const Crew& crew)
    : shard_(shard),
      crew_(crew),
      wiring_(shard),
      mailboxes_([&] {
        const auto mailbox = [&] {
          return Mailbox{SlotArray(wiring_.neighbour_slots.size() + wiring_.ghost_port_count),
                         SlotArray(std::size_t{shard.local_count()} + wiring_.ghost_count),
                         std::vector<Arena>(crew.lanes())};
        };
        return std::array{mailbox(), mailbox()};
      }()),
      packed_(wiring_.peers.size()),
      packed_sizes_(wiring_.peers.size()),
      arrived_(wiring_.peers.size()) {}

void PostOffice::connect_ports() {
  if (!wiring_.has_ports()) shard_.ranks().agree([&] { wiring_.connect_ports(crew_.lanes()); });
}

void PostOffice::turn_over(StepContext& context) {
  Mailbox& last = writing();
  last.dirty.sends |= last.use.sends;
  last.dirty.broadcasts |= last.use.broadcasts;
  const SlotSource sends{last.ports, wiring_.reverse_slots.data()};
  const SlotSource broadcasts{last.broadcasts, wiring_.neighbour_slots.data()};
  context.incoming = {{},
                      {},
                      last.stamp,
                      last.use.uniform_size.has_value(),
                      last.use.uniform_size.value_or(0),
                      wiring_.scattered && last.use.sends};
  if (last.use.sends) context.incoming.first = sends;
  if (last.use.broadcasts) {
    context.incoming.second = std::exchange(context.incoming.first, broadcasts);
  }

  ++steps_;
  Mailbox& next = writing();
  if (steps_ >= stamp_period && steps_ % stamp_period < 2) {
    if (std::exchange(next.dirty.sends, false)) next.port_memory.clear();
    if (std::exchange(next.dirty.broadcasts, false)) next.broadcast_memory.clear();
  }
  next.stamp = static_cast<Stamp>((steps_ % stamp_period + 1) * stamp_step);
  next.use = {};
  for (Arena& arena : next.arenas) arena.reset();
  context.port_slots = next.ports;
  context.broadcast_slots = next.broadcasts;
  context.stamp = next.stamp;
}

void PostOffice::deliver(SlotUse use, Scheduler& scheduler) {
  writing().use = use;
  if (wiring_.peers.empty()) return;
  if (use.uniform_size) {
    pack_uniform();
  } else {
    pack(scheduler.due().size() < wiring_.border.size() ? scheduler.due() : wiring_.border);
  }
  std::vector<ByteView> outgoing;
  for (std::size_t peer = 0; peer < packed_.size(); ++peer) {
    outgoing.emplace_back(packed_[peer].data(), packed_sizes_[peer]);
    bytes_to_other_ranks_ += packed_sizes_[peer];
  }
  if (use.uniform_size) return exchange_uniform(outgoing, scheduler);
  shard_.ranks().exchange(wiring_.peer_ranks, outgoing, arrived_);
  for (std::size_t peer = 0; peer < arrived_.size(); ++peer) unpack(peer, scheduler);
}

std::optional<ByteView> PostOffice::sent(LocalIndex vertex, Port port) const {
  const Mailbox& box = writing();
  if (box.broadcasts.holds(raw(vertex), box.stamp)) return box.broadcasts.bytes(raw(vertex));
  const std::uint32_t place = shard_.first_port(vertex) + raw(port);
  if (box.ports.holds(place, box.stamp)) return box.ports.bytes(place);
  return std::nullopt;
}

bool PostOffice::has_sent(LocalIndex vertex) const {
  for (const Port port : IndexRange<Port>(shard_.degree(vertex))) {
    if (sent(vertex, port)) return true;
  }
  return false;
}

void PostOffice::drop(LocalIndex vertex, Port port, SlotUse& use) {
  const Mailbox& box = writing();
  const std::uint32_t first = shard_.first_port(vertex);
  // A broadcast is stored once, so it must first become a message for each port.
  if (box.broadcasts.holds(raw(vertex), box.stamp)) {
    const Slot slot{box.broadcasts.words[raw(vertex)],
                    box.broadcasts.size_code(raw(vertex), box.stamp)};
    for (std::uint32_t offset = 0; offset < shard_.degree(vertex); ++offset)
      box.ports.write(first + offset, slot, box.stamp);
    box.broadcasts.erase(raw(vertex));
    use.sends = true;
  }
  box.ports.erase(first + raw(port));
}

void PostOffice::wake_local_receivers(SlotUse use, Scheduler& scheduler) const {
  if (scheduler.all_awake()) return;
  crew_.share(scheduler.due(), Crew::many_light / 4, [&](unsigned lane, Crew::Vertices senders) {
    for (const std::uint32_t sender : senders) {
      const bool to_all = use.broadcasts && has_broadcast(LocalIndex{sender});
      if (to_all || use.sends) wake_receivers_of(sender, to_all, scheduler.desk(lane));
    }
  });
}

void PostOffice::pack(std::span<const std::uint32_t> senders) {
  std::ranges::fill(packed_sizes_, 0);
  const Mailbox& box = writing();
  const auto append = [&](const Wiring::Export& route, const Slots& slots, std::uint8_t flag) {
    const std::uint32_t size_code = slots.size_code(route.slot, box.stamp);
    const bool is_long = size_code == spilled;
    const ByteView tail = is_long ? slots.bytes(route.slot) : ByteView();
    const Envelope envelope{is_long ? tail.size() : slots.words[route.slot], route.number,
                            static_cast<std::uint8_t>(size_code | flag)};
    Bytes& buffer = packed_[route.peer];
    const std::size_t start = packed_sizes_[route.peer];
    const std::size_t end = packed_sizes_[route.peer] = start + sizeof envelope + tail.size();
    if (end > buffer.size()) buffer.resize(end + start / 8);
    std::memcpy(&buffer[start], &envelope, sizeof envelope);
    if (is_long) std::memcpy(&buffer[start + sizeof envelope], tail.data(), tail.size());
  };
  for (const std::uint32_t sender : senders) {
    if (box.use.broadcasts && box.broadcasts.holds(sender, box.stamp)) {
      for (const auto& route : wiring_.broadcast_exports(sender)) {
        append(route, box.broadcasts, broadcast_flag);
      }
    } else if (box.use.sends) {
      for (const auto& route : wiring_.port_exports(sender)) {
        if (box.ports.holds(route.slot, box.stamp)) append(route, box.ports, 0);
      }
    }
  }
}

// Every slot is full, and both sides know their order, so the bare words are enough.
void PostOffice::pack_uniform() {
  const Mailbox& box = writing();
  const std::uint64_t* const words = (box.use.sends ? box.ports : box.broadcasts).words;
  for (std::size_t peer = 0; peer < packed_.size(); ++peer) {
    const Wiring::Peer& routes = wiring_.peers[peer];
    const std::span<const std::uint32_t> slots =
        box.use.sends ? routes.port_slots : routes.broadcast_slots;
    packed_sizes_[peer] = slots.size() * sizeof *words;
    if (packed_[peer].size() < packed_sizes_[peer])
      packed_[peer] = large_vector(packed_sizes_[peer], std::byte{});
    std::byte* const out = packed_[peer].data();
    const std::uint32_t* const numbers = box.use.sends ? routes.port_numbers.data() : nullptr;
    for (std::size_t index = 0; index < slots.size(); ++index) {
      const std::size_t number = numbers != nullptr ? numbers[index] : index;
      // There are too many districts for the processor to follow each one's writes.
      __builtin_prefetch(out + std::min(number + words_a_line, slots.size()) * sizeof *words, 1);
      std::memcpy(out + number * sizeof *words, words + slots[index], sizeof *words);
    }
  }
}

// The words go straight into the ghosts' slots.
void PostOffice::exchange_uniform(std::span<const ByteView> outgoing, Scheduler& scheduler) {
  const Mailbox& box = writing();
  const Slots slots = box.use.sends ? box.ports : box.broadcasts;
  std::vector<std::span<std::byte>> incoming;
  for (const Wiring::Peer& peer : wiring_.peers) {
    const std::size_t first = box.use.sends ? wiring_.reverse_slots.size() + peer.first_ghost_port
                                            : shard_.local_count() + peer.first_ghost;
    const std::size_t count = box.use.sends ? peer.port_slots.size() : peer.ghosts;
    incoming.push_back(std::as_writable_bytes(std::span(slots.words + first, count)));
    std::fill_n(slots.tags + first, count,
                static_cast<std::uint16_t>(box.stamp | *box.use.uniform_size));
  }
  shard_.ranks().exchange_in_place(wiring_.peer_ranks, outgoing, incoming);
  if (scheduler.all_awake()) return;
  for (const std::uint32_t vertex : wiring_.border) scheduler.wake(vertex);
}

void PostOffice::unpack(std::size_t peer, Scheduler& scheduler) {
  Mailbox& box = writing();
  const bool must_wake = !scheduler.all_awake();
  if (must_wake) wiring_.index_ghosts();
  for (ByteReader reader(arrived_[peer]); !reader.done();) {
    const auto envelope = reader.plain<Envelope>();
    const std::uint32_t size_code = envelope.size_code % stamp_step;
    const Slot slot = size_code == spilled ? arena(0).slot_for(reader.raw(envelope.word))
                                           : Slot{envelope.word, size_code};
    if ((envelope.size_code & broadcast_flag) == 0) {
      const std::uint32_t ghost_port = wiring_.peers[peer].first_ghost_port + envelope.number;
      box.ports.write(wiring_.reverse_slots.size() + ghost_port, slot, box.stamp);
      box.use.sends = true;
      if (must_wake) scheduler.wake(wiring_.ghost_port_targets[ghost_port]);
      continue;
    }
    const std::uint32_t ghost = wiring_.peers[peer].first_ghost + envelope.number;
    box.broadcasts.write(shard_.local_count() + ghost, slot, box.stamp);
    box.use.broadcasts = true;
    if (!must_wake) continue;
    for (auto port = wiring_.ghost_starts[ghost]; port < wiring_.ghost_starts[ghost + 1]; ++port) {
      scheduler.wake(wiring_.ghost_neighbours[port]);
    }
  }
}

}  // namespace lockstep::detail
