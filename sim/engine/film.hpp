// The first messages of a run and the states that its nodes showed, for a report to play.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lockstep/sim/engine/post_office.hpp"

namespace lockstep::detail {

/// Both lists are in the order of rounds, and then of vertices.
struct Film {
  struct Sent {
    Round round = 0;
    VertexId from = 0;
    /// None for a broadcast.
    std::optional<VertexId> to;
    /// Such an entry has no content: it says that another entry's message did not arrive there.
    bool lost = false;
    std::size_t size = 0;
    /// Empty if it is long.
    Bytes content;
    std::string layout;
  };
  struct State {
    Round round = 0;
    VertexId vertex = 0;
    std::string text;
  };

  /// Of whole rounds, from the first.
  std::vector<Sent> messages;
  std::vector<State> states;

  void sort();
};

class FilmRecorder {
 public:
  explicit FilmRecorder(const Shard& shard);

  void set_time(Round round) { now_ = round; }
  void note_layout(VertexId vertex, std::string_view layout, std::uint32_t framing_depth);
  void note_state(VertexId vertex, std::string_view state);
  /// Collective until the film is full.
  void note_sent(Round round, std::span<const std::uint32_t> due, const PostOffice& post);
  void note_lost(Round round, LocalIndex sender, Port port);

  /// Collective, with the result on the root.
  Film gather() const;

 private:
  const Shard& shard_;
  Round now_ = 0;
  bool is_full_ = false;
  std::vector<Film::Sent> messages_;
  /// By LocalIndex.
  std::vector<std::string> layouts_;
  std::vector<std::vector<Film::State>> states_;
};

}  // namespace lockstep::detail
