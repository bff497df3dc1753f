#include "lockstep/algorithms/toolkit/shifted_flood.hpp"

#include <tuple>

namespace lockstep::detail {
namespace {

struct ShiftedWave {
  std::uint32_t rank;
  VertexId centre;
  std::optional<Port> port;
};

}  // namespace

std::uint32_t shifted_flood(Node& node, const Decomposition& decomposition, std::uint32_t time,
                            std::vector<Membership::Token>& tokens) {
  const std::uint32_t end = decomposition.max_radius;
  if (time == 0) {
    node.describe_messages("centre:vertex rank:number");
    node.show_centre({});
    tokens = {{0, decomposition.draw_radius(node.random("radius")), std::nullopt}};
  }
  // The token's time is when this node's own wave is to set out, or when it has joined one.
  const std::uint32_t due = end - tokens.front().hops_left;
  if (time > due) return end;

  std::optional<ShiftedWave> first;
  if (time == due)
    first = {static_cast<std::uint32_t>(node.random("rank").bits()), node.id(), std::nullopt};
  for (const Message message : node.inbox()) {
    // At the start the inbox still holds the round before.
    if (time == 0) break;
    ByteReader reader = message.reader();
    const auto centre = reader.number<VertexId>();
    const auto rank = reader.number<std::uint32_t>();
    if (!first || std::tie(rank, centre) < std::tie(first->rank, first->centre))
      first = {rank, centre, message.port()};
  }
  if (!first) return due;

  tokens.front() = {precedence_of(first->centre, decomposition.scrambled), end - time, first->port};
  node.show_centre(first->centre);
  if (time < end) node.broadcast(ByteWriter().number(first->centre).number(first->rank));
  return end;
}

}  // namespace lockstep::detail
