#include "lockstep/algorithms/toolkit/election.hpp"

#include <algorithm>

#include "lockstep/algorithms/toolkit/decomposition.hpp"
#include "lockstep/sim/engine/kept_edges.hpp"

namespace lockstep::detail {

namespace {

/// A wave's detail is the sender's parent, an echo's the depth of the deepest vertex below it, and
/// a victory's the tree's height.
enum class Kind : std::uint8_t { wave, echo, victory };

ByteWriter ballot(Kind kind, VertexId leader, std::uint32_t detail) {
  ByteWriter message;
  message.number(raw(kind)).number(leader).number(detail);
  return message;
}

/// A node's part in the best wave that has reached it.
struct Wave {
  std::vector<Port> children{};
  std::size_t echoes = 0;
  bool has_echoed = false;
  bool has_won = false;
};

/// Takes in the inbox. Returns whether a better wave has come.
bool hear(const Node& node, Round time, Election& place, Wave& wave) {
  bool is_overrun = false;
  for (const Message message : node.inbox()) {
    ByteReader reader = message.reader();
    const auto kind = reader.number<Kind>();
    const auto leader = reader.number<VertexId>();
    const auto detail = reader.number<std::uint32_t>();
    if (time == 1) place.neighbours[raw(message.port())] = leader;
    if (scramble(leader) < scramble(place.leader)) {
      is_overrun = true;
      place.leader = leader;
      place.parent = message.port();
      place.depth = place.height = static_cast<std::uint32_t>(time);
      wave = {};
    } else if (leader == place.leader && kind == Kind::wave) {
      if (detail == node.id()) wave.children.push_back(message.port());
    } else if (leader == place.leader) {
      place.height = std::max(place.height, detail);
      wave.echoes += kind == Kind::echo ? 1 : 0;
      wave.has_won = kind == Kind::victory;
    }
  }
  return is_overrun;
}

}  // namespace

Protocol<std::optional<Election>> elect_leader(Node& node, std::uint32_t most_height,
                                               Round deadline, const std::set<Port>* ports) {
  Election place{.leader = node.id(),
                 .parent = {},
                 .neighbours = std::vector<VertexId>(node.degree(), faults::silent_neighbour)};
  if (ports != nullptr ? ports->empty() : node.degree() == 0) co_return place;
  const Round start = node.round();
  if (deadline != on_message_only) deadline += start;
  const auto send_wave = [&](VertexId parent) {
    const ByteWriter message = ballot(Kind::wave, place.leader, parent);
    if (ports == nullptr) return node.broadcast(message);
    for (const Port port : *ports) node.send(port, message);
  };
  Wave wave;
  node.describe_messages("wave_echo_or_victory:number leader:vertex detail:number");
  send_wave(node.id());

  while (!wave.has_won) {
    // Two rounds after passing a wave on, a node has heard from its children, or of a better wave.
    const Round has_answers = start + place.depth + 2;
    co_await next_message(node, node.round() < has_answers ? has_answers : deadline);
    if (node.round() == deadline) co_return std::nullopt;
    if (hear(node, node.round() - start, place, wave)) {
      // One step beyond the limit, a wave must still stop its senders from echoing.
      if (place.depth <= most_height + 1) send_wave(place.neighbours[raw(place.parent.value())]);
    } else if (node.round() >= has_answers && place.depth <= most_height &&
               wave.echoes == wave.children.size() && !std::exchange(wave.has_echoed, true)) {
      if (place.parent) node.send(*place.parent, ballot(Kind::echo, place.leader, place.height));
      wave.has_won = !place.parent;
    }
  }

  for (const Port child : wave.children)
    node.send(child, ballot(Kind::victory, place.leader, place.height));
  place.children = std::move(wave.children);
  co_await idle_until(node, node.round() + place.height - place.depth);
  co_return place;
}

}  // namespace lockstep::detail
