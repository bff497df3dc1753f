#include "lockstep/sim/engine/film.hpp"

#include <algorithm>
#include <tuple>

#include "lockstep/support/encoding.hpp"

namespace lockstep::detail {
namespace {

constexpr std::size_t most_filmed_messages = 15'000;
constexpr std::size_t most_filmed_bytes = 200;
/// Shared out evenly between the vertices, so that the ranks have no say in what is kept.
constexpr std::size_t most_filmed_states = 100'000;
constexpr std::size_t most_state_letters = 40;

}  // namespace

void Film::sort() {
  std::ranges::sort(messages, {}, [](const Sent& sent) {
    return std::tie(sent.round, sent.from, sent.lost, sent.to);
  });
  std::ranges::sort(states, {},
                    [](const State& state) { return std::tie(state.round, state.vertex); });
}

FilmRecorder::FilmRecorder(const Shard& shard)
    : shard_(shard), layouts_(shard.local_count()), states_(shard.local_count()) {}

void FilmRecorder::note_layout(VertexId vertex, std::string_view layout,
                               std::uint32_t framing_depth) {
  if (!is_full_) layouts_[raw(shard_.index_of(vertex))].assign(framing_depth, '|').append(layout);
}

void FilmRecorder::note_state(VertexId vertex, std::string_view state) {
  std::vector<Film::State>& own = states_[raw(shard_.index_of(vertex))];
  if (!own.empty() && own.back().round == now_) own.pop_back();
  const std::size_t room = most_filmed_states / shard_.shape().vertices;
  state = own.size() < room ? state.substr(0, most_state_letters) : "(not recorded)";
  if (own.empty() || own.back().text != state) own.push_back({now_, vertex, std::string(state)});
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
      if (!content || messages_.size() > most_filmed_messages) continue;
      messages_.push_back(
          {round, shard_.id(sender),
           to_all ? std::nullopt : std::optional(shard_.neighbours(sender)[raw(port)]), false,
           content->size(), content->size() <= most_filmed_bytes ? copy_of(*content) : Bytes(),
           layouts_[index]});
    }
  }
  is_full_ = shard_.ranks().sum(messages_.size()) > most_filmed_messages;
  if (is_full_) messages_.resize(before);
}

void FilmRecorder::note_lost(Round round, LocalIndex sender, Port port) {
  if (!is_full_)
    messages_.push_back(
        {round, shard_.id(sender), shard_.neighbours(sender)[raw(port)], true, 0, {}, {}});
}

Film FilmRecorder::gather() const {
  Film own{messages_, {}};
  for (const auto& states : states_)
    own.states.insert(own.states.end(), states.begin(), states.end());
  ByteWriter writer;
  encode_value(own, writer);
  Film whole;
  for (const Bytes& part : shard_.ranks().gather(writer.take())) {
    ByteReader reader(part);
    decode_value(own, reader);
    whole.messages.insert(whole.messages.end(), own.messages.begin(), own.messages.end());
    whole.states.insert(whole.states.end(), own.states.begin(), own.states.end());
  }
  whole.sort();
  return whole;
}

}  // namespace lockstep::detail
