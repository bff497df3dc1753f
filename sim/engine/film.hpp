// The first messages of a run and what its nodes showed, for a report to play.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "lockstep/sim/engine/post_office.hpp"

namespace lockstep::detail {

/// Both lists are in the order of time, and then of vertices.
struct Film {
  struct Sent {
    Round round = 0;
    VertexId from = 0;
    /// None for a broadcast.
    std::optional<VertexId> to;
    /// Such an entry has no content: it says that another entry's message did not arrive there.
    bool lost = false;
    Bytes content;
    std::string layout;
  };
  /// A change to what is drawn.
  struct Shown {
    enum class Kind : std::uint8_t { iteration, state, centre, edge, incoming_arc, no_edges };

    Round round = 0;
    /// How many phases and iterations the node had begun in this step. One step may end an
    /// iteration and begin the next, and what it showed in between is then still seen.
    std::uint32_t moment = 0;
    Kind kind = Kind::state;
    /// An iteration belongs to no vertex.
    std::optional<VertexId> vertex{};
    /// The state, or the name of the iteration or of the edge's value.
    std::string text{};
    /// The centre, or the edge's other end.
    std::optional<VertexId> other{};
    std::optional<double> value{};
  };

  /// Of whole rounds, from the first.
  std::vector<Sent> messages;
  std::vector<Shown> shown;

  void sort();
};

class FilmRecorder {
 public:
  explicit FilmRecorder(const Shard& shard);

  void set_time(Round round) { now_ = round; }
  void note_layout(VertexId vertex, std::string_view layout, std::uint32_t framing_depth);
  /// The vertex begins a phase.
  void note_cut(VertexId vertex);
  void note_iteration(VertexId vertex, std::string_view name);
  void note_state(VertexId vertex, std::string_view state);
  void note_centre(VertexId vertex, std::optional<VertexId> centre);
  /// `position` is the port's among all the rank's.
  void note_edge(VertexId vertex, std::uint32_t position, Arc arc, std::string_view name,
                 double value);
  void note_no_edges(VertexId vertex);
  /// Collective until the film is full.
  void note_sent(Round round, std::span<const std::uint32_t> due, const PostOffice& post);
  void note_lost(Round round, LocalIndex sender, Port port);

  /// Collective, with the whole film on the root.
  Film take();

 private:
  /// What is kept of one vertex.
  struct Track {
    std::string layout;
    Round round = 0;
    std::uint32_t moment = 0;
    std::vector<Film::Shown> states;
    std::vector<Film::Shown> centres;
    std::vector<Film::Shown> edges;
    /// What its edges show now, by position and arc.
    std::string edge_name;
    std::map<std::pair<std::uint32_t, Arc>, double> edge_values;
    std::map<std::string, std::size_t> values_by_name;
  };

  Track& track_of(VertexId vertex);
  /// For a list of which only the last entry holds. `when_full` stands for all that has no room.
  void replace_last(std::vector<Film::Shown>& list, Film::Shown shown,
                    std::string_view when_full) const;

  const Shard& shard_;
  std::uint64_t ports_of_all_ranks_;
  Round now_ = 0;
  bool is_full_ = false;
  std::vector<Film::Sent> messages_;
  std::size_t message_bytes_ = 0;
  /// By LocalIndex.
  std::vector<Track> tracks_;
  /// Round, moment and name.
  std::set<std::tuple<Round, std::uint32_t, std::string>> iterations_;
  std::mutex iterations_mutex_;
};

}  // namespace lockstep::detail
