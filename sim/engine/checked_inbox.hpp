// Inboxes that know when a message is read too late, or as the wrong kind of number.
#pragma once

#include <deque>
#include <unordered_map>
#include <vector>

#include "lockstep/sim/engine/node.hpp"

namespace lockstep::detail {

class CheckedInboxes {
 public:
  /// Old messages are overwritten with `poison`, for whoever has kept their bytes.
  CheckedInboxes(const Shard& shard, std::byte poison);

  /// A view of the node's real inbox whose messages are read by read().
  Incoming open(const Node& node);
  /// Throws Mistake.
  ByteView read(const std::uint64_t* word, RealParts read_as) const;

  void note_sent(RealParts parts, std::uint32_t edges);
  /// After the node's step.
  void close(const Node& node);
  /// Collective: tells each sender's neighbours what types it sent, and retires the round's
  /// inboxes.
  void end_round();

 private:
  void retire(std::size_t fresh_contents);

  const Shard& shard_;
  std::byte poison_;
  std::size_t ports_;
  /// Rounds take these parts of `slots_` in turn, so a Message's word tells its round. No word is
  /// ever touched.
  std::size_t generations_;
  std::size_t generation_ = 0;
  SlotArray slots_;
  /// By port position.
  std::vector<std::uint32_t> identity_;
  std::vector<ByteView> content_at_;
  std::deque<Bytes> contents_;
  std::size_t retired_contents_ = 0;
  std::size_t retired_bytes_ = 0;

  std::vector<RealParts> sent_in_step_;
  std::uint64_t noted_edges_ = 0;
  /// By rank.
  std::vector<ByteWriter> to_tell_;
  /// By sender; one that sent only whole numbers is left out.
  std::unordered_map<VertexId, std::vector<RealParts>> sent_by_;
};

}  // namespace lockstep::detail
