#include "lockstep/sim/engine/film.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <tuple>

#include "lockstep/support/encoding.hpp"

namespace lockstep::detail {
namespace {

using ShownKind = Film::Shown::Kind;

constexpr std::size_t most_filmed_messages = 15'000;
constexpr std::size_t most_filmed_bytes = 16 << 20;
/// These are shared out between the vertices, so that the ranks have no say in what is kept.
constexpr std::size_t most_filmed_states = 100'000;
/// Each name has room of its own, so that many iterations do not crowd out what follows them.
constexpr std::size_t most_values_of_a_name = 120'000;
constexpr std::size_t most_filmed_values = 3 * most_values_of_a_name;
constexpr std::size_t most_shown_letters = 40;
constexpr std::string_view not_recorded = "(not recorded)";

std::string shortened_for_film(std::string_view text) {
  return std::string(text.substr(0, most_shown_letters));
}

}  // namespace

void Film::sort() {
  std::ranges::sort(messages, {}, [](const Sent& sent) {
    return std::tie(sent.round, sent.from, sent.lost, sent.to);
  });
  std::ranges::stable_sort(
      shown, {}, [](const Shown& each) { return std::tie(each.round, each.moment, each.vertex); });
}

FilmRecorder::FilmRecorder(const Shard& shard)
    : shard_(shard),
      ports_of_all_ranks_(shard.ranks().sum(shard.all_neighbours().size())),
      tracks_(shard.local_count()) {}

FilmRecorder::Track& FilmRecorder::track_of(VertexId vertex) {
  Track& track = tracks_[raw(shard_.index_of(vertex))];
  if (std::exchange(track.round, now_) != now_) track.moment = 0;
  return track;
}

void FilmRecorder::note_layout(VertexId vertex, std::string_view layout,
                               std::uint32_t framing_depth) {
  if (!is_full_) track_of(vertex).layout.assign(framing_depth, '|').append(layout);
}

void FilmRecorder::note_cut(VertexId vertex) { ++track_of(vertex).moment; }

void FilmRecorder::note_iteration(VertexId vertex, std::string_view name) {
  // Nodes step on several threads, and all else that they show is on their own tracks.
  const std::scoped_lock lock(iterations_mutex_);
  iterations_.emplace(now_, ++track_of(vertex).moment, shortened_for_film(name));
}

void FilmRecorder::replace_last(std::vector<Film::Shown>& list, Film::Shown shown,
                                std::string_view when_full) const {
  if (!list.empty() && list.back().round == now_ && list.back().moment == shown.moment)
    list.pop_back();
  const std::size_t room = most_filmed_states / shard_.shape().vertices;
  if (list.size() > 2 * room) return;
  if (list.size() >= room) {
    shown.text = when_full;
    shown.other.reset();
  }
  if (list.empty() || list.back().text != shown.text || list.back().other != shown.other)
    list.push_back(std::move(shown));
}

void FilmRecorder::note_state(VertexId vertex, std::string_view state) {
  Track& track = track_of(vertex);
  replace_last(track.states,
               {now_, track.moment, ShownKind::state, vertex, shortened_for_film(state)},
               not_recorded);
}

void FilmRecorder::note_centre(VertexId vertex, std::optional<VertexId> centre) {
  Track& track = track_of(vertex);
  if (centre >= shard_.shape().vertices) centre.reset();
  if (!centre && track.centres.empty()) return;
  replace_last(track.centres, {now_, track.moment, ShownKind::centre, vertex, {}, centre},
               centre ? not_recorded : "");
}

void FilmRecorder::note_edge(VertexId vertex, std::uint32_t position, Arc arc,
                             std::string_view name, double value) {
  Track& track = track_of(vertex);
  const std::string own_name = shortened_for_film(name);
  if (own_name != track.edge_name) {
    note_no_edges(vertex);
    track.edge_name = own_name;
  }
  const auto known = track.edge_values.find({position, arc});
  if (known != track.edge_values.end() && known->second == value) return;

  const std::size_t degree = shard_.degree(shard_.index_of(vertex));
  const auto room = [&](std::size_t in_all) { return in_all / ports_of_all_ranks_ * degree; };
  if (track.edges.size() >= room(most_filmed_values) ||
      track.values_by_name[own_name]++ >= room(most_values_of_a_name)) {
    track.edge_values.clear();
    if (track.edges.empty() || track.edges.back().text != not_recorded) {
      track.edges.push_back(
          {now_, track.moment, ShownKind::no_edges, vertex, std::string(not_recorded)});
    }
    return;
  }
  track.edge_values[{position, arc}] = value;
  track.edges.push_back({now_, track.moment,
                         arc == Arc::in ? ShownKind::incoming_arc : ShownKind::edge, vertex,
                         own_name, shard_.all_neighbours()[position],
                         std::isfinite(value) ? std::optional(value) : std::nullopt});
}

void FilmRecorder::note_no_edges(VertexId vertex) {
  Track& track = track_of(vertex);
  if (!std::exchange(track.edge_values, {}).empty())
    track.edges.push_back({now_, track.moment, ShownKind::no_edges, vertex});
}

void FilmRecorder::note_sent(Round round, std::span<const std::uint32_t> due,
                             const PostOffice& post) {
  if (is_full_) return;
  const std::size_t before = messages_.size();
  for (const std::uint32_t index : due) {
    const LocalIndex sender{index};
    const bool to_all = post.has_broadcast(sender);
    for (const Port port : IndexRange<Port>(to_all ? 1 : shard_.degree(sender))) {
      const std::optional<ByteView> content = post.sent(sender, port);
      if (!content || messages_.size() > most_filmed_messages ||
          (message_bytes_ += content->size()) > most_filmed_bytes)
        continue;
      messages_.push_back(
          {round, shard_.id(sender),
           to_all ? std::nullopt : std::optional(shard_.neighbours(sender)[raw(port)]), false,
           copy_of(*content), tracks_[index].layout});
    }
  }
  std::array<std::uint64_t, 2> held{messages_.size(), message_bytes_};
  shard_.ranks().sum(held);
  is_full_ = held[0] > most_filmed_messages || held[1] > most_filmed_bytes;
  if (is_full_) messages_.resize(before);
}

void FilmRecorder::note_lost(Round round, LocalIndex sender, Port port) {
  if (!is_full_)
    messages_.push_back(
        {round, shard_.id(sender), shard_.neighbours(sender)[raw(port)], true, {}, {}});
}

Film FilmRecorder::take() {
  Film whole{std::move(messages_), {}};
  std::size_t count = iterations_.size();
  for (const Track& track : tracks_)
    count += track.states.size() + track.centres.size() + track.edges.size();
  whole.shown.reserve(count);
  for (Track& track : tracks_) {
    for (auto* list : {&track.states, &track.centres, &track.edges})
      std::ranges::move(std::exchange(*list, {}), std::back_inserter(whole.shown));
  }
  ByteWriter writer;
  if (!shard_.ranks().is_root()) {
    encode_value(whole, writer);
    encode_value(iterations_, writer);
  }
  for (const Bytes& part : shard_.ranks().gather(writer.take())) {
    if (part.empty()) continue;
    ByteReader reader(part);
    Film other;
    decltype(iterations_) iterations;
    decode_value(other, reader);
    decode_value(iterations, reader);
    std::ranges::move(other.messages, std::back_inserter(whole.messages));
    std::ranges::move(other.shown, std::back_inserter(whole.shown));
    iterations_.merge(iterations);
  }
  for (const auto& [round, moment, name] : iterations_)
    whole.shown.push_back({round, moment, ShownKind::iteration, {}, name});
  whole.sort();
  return whole;
}

}  // namespace lockstep::detail
