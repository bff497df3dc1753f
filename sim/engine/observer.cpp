#include "lockstep/sim/engine/observer.hpp"

namespace lockstep::detail {

Observer::Observer(const Shard& shard, const SimulationOptions& options)
    : shard_(shard),
      words_per_round_(options.record_senders ? shard.shape().vertices / 64 + 1 : 0) {
  if (options.record_film) film_ = std::make_unique<FilmRecorder>(shard);
  if (!options.watched) return;
  for (const faults::Crash& crash : options.faults.crashes) {
    if (crash.vertex == options.watched) watched_crash_ = crash.round;
  }
  if (shard.owns(*options.watched)) watched_ = shard.index_of(*options.watched);
  for (const LocalIndex vertex : shard.vertices()) {
    if (vertex == watched_ || std::ranges::count(shard.neighbours(vertex), *options.watched) != 0)
      talkers_.push_back(shard.id(vertex));
  }
}

void Observer::keep(Round round, bool sent, LocalIndex vertex, Port port, ByteView content) {
  traced_.push_back({round, sent, shard_.neighbours(vertex)[raw(port)], copy_of(content), {}, {}});
}

void Observer::note_sent(Round round, std::span<const std::uint32_t> due, const PostOffice& post) {
  if (film_) film_->note_sent(round, due, post);
  if (const std::size_t row = sender_bits_.size();
      row < words_per_round_ * recorded_rounds(shard_.shape().vertices)) {
    sender_bits_.resize(row + words_per_round_);
    for (const std::uint32_t vertex : due) {
      if (!post.has_sent(LocalIndex{vertex})) continue;
      const VertexId id = shard_.ids()[vertex];
      sender_bits_[row + id / 64] |= std::uint64_t{1} << (id % 64);
    }
  }
  if (!watched_) return;
  for (const Port port : IndexRange<Port>(shard_.degree(*watched_))) {
    if (const auto content = post.sent(*watched_, port))
      keep(round, true, *watched_, port, *content);
  }
}

void Observer::note_lost(Round round, LocalIndex sender, Port port) {
  if (film_) film_->note_lost(round, sender, port);
  if (sender != watched_) return;
  const VertexId receiver = shard_.neighbours(sender)[raw(port)];
  std::find_if(traced_.rbegin(), traced_.rend(), [&](const TracedMessage& message) {
    return message.neighbour == receiver;
  })->lost = true;
}

void Observer::note_received(Round round, const Incoming& incoming) {
  if (film_) film_->set_time(round);
  if (!watched_ || round >= watched_crash_) return;
  for (const Message message :
       Inbox(incoming, shard_.first_port(*watched_), shard_.degree(*watched_))) {
    keep(round, false, *watched_, message.port(), message.bytes());
  }
}

std::vector<TracedMessage> Observer::trace(const Ledger& ledger) const {
  const Timeline phases = ledger.phases().merged(shard_.ranks());
  const Timeline layouts = ledger.layouts().merged(shard_.ranks());
  std::vector<TracedMessage> messages;
  ByteWriter own;
  if (watched_) encode_value(traced_, own);
  for (const Bytes& part : shard_.ranks().gather(own.take())) {
    if (ByteReader reader(part); !reader.done()) decode_value(messages, reader);
  }
  for (TracedMessage& message : messages) {
    message.phase = phases.at(message.round, Ledger::default_phase);
    message.layout = layouts.at(message.round, "");
  }
  return messages;
}

Bytes Observer::save_senders() const {
  std::vector<std::uint64_t> bits = sender_bits_;
  shard_.ranks().sum(bits);
  return image_of(bits);
}

void Observer::restore_senders(ByteView saved) {
  sender_bits_ = array_from<std::uint64_t>(saved);
  if (!shard_.ranks().is_root()) std::ranges::fill(sender_bits_, 0);
}

std::vector<std::vector<VertexId>> Observer::senders_by_active_round() const {
  // Ranks set different bits, so their sum is their union.
  std::vector<std::uint64_t> bits = sender_bits_;
  shard_.ranks().sum(bits);
  std::vector<std::vector<VertexId>> senders;
  for (std::size_t row = 0; shard_.ranks().is_root() && row < bits.size();
       row += words_per_round_) {
    senders.emplace_back();
    for (VertexId id = 0; id < shard_.shape().vertices; ++id) {
      if ((bits[row + id / 64] >> (id % 64) & 1) != 0) senders.back().push_back(id);
    }
  }
  return senders;
}

}  // namespace lockstep::detail
