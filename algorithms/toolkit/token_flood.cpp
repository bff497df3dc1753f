#include "lockstep/algorithms/toolkit/token_flood.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

using Token = Membership::Token;

bool beats(const Token& one, const Token& other) {
  return one.precedence <= other.precedence && one.hops_left >= other.hops_left;
}

/// Keeps the token unless one that is held beats it, and drops those that it beats.
void receive(std::vector<Token>& held, const Token& token) {
  if (std::ranges::any_of(held, [&](const Token& own) { return beats(own, token); })) return;
  std::erase_if(held, [&](const Token& own) { return beats(token, own); });
  held.insert(std::ranges::upper_bound(held, token.precedence, {}, &Token::precedence), token);
}

}  // namespace

std::uint32_t token_flood(Node& node, const Decomposition& decomposition, std::uint32_t time,
                          std::vector<Token>& held) {
  const bool scrambled = decomposition.scrambled;
  if (time == 0) {
    node.describe_messages("... centre:vertex hops_left:number");
    held = {
        {precedence_of(node.id(), scrambled), decomposition.draw_radius(node.random("radius"))}};
  } else {
    for (const Message message : node.inbox()) {
      for (ByteReader reader = message.reader(); !reader.done();) {
        const auto centre = reader.number<VertexId>();
        receive(held,
                {precedence_of(centre, scrambled), reader.number<std::uint32_t>(), message.port()});
      }
    }
  }
  node.show_centre(centre_of(held.front().precedence, scrambled));

  ByteWriter onward;
  for (Token& token : held) {
    if (std::exchange(token.is_new, false) && token.hops_left > 0)
      onward.number(centre_of(token.precedence, scrambled)).number(token.hops_left - 1);
  }
  if (!onward.empty() && time < decomposition.max_radius) node.broadcast(onward);
  return decomposition.max_radius;
}

}  // namespace lockstep::detail
