// Records more than counts, for traces and drawings. It only reads.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lockstep/sim/engine/film.hpp"
#include "lockstep/sim/engine/ledger.hpp"
#include "lockstep/sim/engine/options.hpp"
#include "lockstep/sim/engine/post_office.hpp"

namespace lockstep {

struct TracedMessage {
  Round round = 0;
  bool sent = false;
  VertexId neighbour = 0;
  Bytes content;
  std::string phase;
  /// As given to Node::describe_messages, after a '|' for each multiplexer on the way.
  std::string layout;
  /// Of one that was sent.
  bool lost = false;
};

namespace detail {

class Observer {
 public:
  /// Senders are kept for the first so many active rounds: fewer, the larger the graph.
  static std::size_t recorded_rounds(VertexId vertices) {
    return std::min<std::size_t>(20'000, 500'000 / std::max(vertices, 1U));
  }

  Observer(const Shard& shard, const SimulationOptions& options);

  /// Whether it is the watched vertex or a neighbour. Nodes further off may be in another protocol.
  bool talks_with_watched(VertexId vertex) const {
    return !talkers_.empty() && std::ranges::binary_search(talkers_, vertex);
  }

  void note_sent(Round round, std::span<const std::uint32_t> due, const PostOffice& post);
  void note_lost(Round round, LocalIndex sender, Port port);
  void note_received(Round round, const Incoming& incoming);

  /// Null unless SimulationOptions::record_film is set.
  FilmRecorder* film() const { return film_.get(); }

  /// Collective, with the result on the root.
  std::vector<TracedMessage> trace(const Ledger& ledger) const;
  std::vector<std::vector<VertexId>> senders_by_active_round() const;
  /// Collective, for a checkpoint.
  Bytes save_senders() const;
  void restore_senders(ByteView saved);

 private:
  void keep(Round round, bool sent, LocalIndex vertex, Port port, ByteView content);

  const Shard& shard_;
  std::optional<LocalIndex> watched_;
  /// It reads nothing from this round on.
  Round watched_crash_ = halted;
  /// Of this rank, in order.
  std::vector<VertexId> talkers_;
  std::vector<TracedMessage> traced_;
  std::unique_ptr<FilmRecorder> film_;
  std::size_t words_per_round_;
  std::vector<std::uint64_t> sender_bits_;
};

/// Where what the node shows goes, or null if nobody is going to see it.
inline FilmRecorder* film_of(const Node& node) {
  const StepContext& context = NodeAccess::context(node);
  return context.is_shown ? context.observer->film() : nullptr;
}

}  // namespace detail
}  // namespace lockstep
