#include "lockstep/algorithms/toolkit/decomposition.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "lockstep/algorithms/toolkit/shifted_flood.hpp"
#include "lockstep/algorithms/toolkit/token_flood.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep {
namespace {

using Token = Membership::Token;

}  // namespace

Decomposition Decomposition::padded(VertexId vertices, double stop_probability,
                                    double cut_off_loss) {
  // The least R with n (1 - p)^(R - 1) <= loss.
  const double radius = 1 + std::ceil(portable_log(std::max<VertexId>(vertices, 2) / cut_off_loss) /
                                      -portable_log(1 - stop_probability));
  return {stop_probability, 0, static_cast<std::uint32_t>(std::min(radius, 1e9))};
}

std::uint32_t Decomposition::draw_radius(RandomStream random) const {
  std::uint32_t radius = least_radius;
  while (radius < max_radius && !random.chance(stop_probability)) ++radius;
  return radius;
}

bool Membership::padded() const {
  return std::find(same_cluster.begin(), same_cluster.end(), false) == same_cluster.end();
}

std::uint32_t detail::flood(Node& node, const Decomposition& decomposition, std::uint32_t time,
                            std::vector<Token>& tokens) {
  return (decomposition.shifted ? shifted_flood : token_flood)(node, decomposition, time, tokens);
}

VertexId detail::announce_centre(Node& node, const std::vector<Token>& tokens, bool scrambled) {
  const VertexId centre = centre_of(tokens.front().precedence, scrambled);
  node.describe_messages("my_centre:vertex");
  node.broadcast(ByteWriter().number(centre));
  return centre;
}

std::vector<bool> detail::ports_with_centre(const Node& node, VertexId centre) {
  std::vector<bool> same(node.degree());
  for (const Message message : node.inbox())
    same[raw(message.port())] = message.reader().number() == centre;
  return same;
}

Protocol<std::vector<Token>> detail::flood_tokens(Node& node, const Decomposition& decomposition) {
  const Round start = node.round();
  std::vector<Token> tokens;
  while (true) {
    const auto time = static_cast<std::uint32_t>(node.round() - start);
    const std::uint32_t next = flood(node, decomposition, time, tokens);
    if (time == decomposition.max_radius) co_return tokens;
    co_await next_message(node, start + next);
  }
}

Protocol<Membership> decompose(Node& node, const Decomposition& decomposition) {
  Membership membership;
  membership.tokens = co_await detail::flood_tokens(node, decomposition);
  membership.centre = detail::announce_centre(node, membership.tokens, decomposition.scrambled);
  co_await next_round(node);
  membership.same_cluster = detail::ports_with_centre(node, membership.centre);
  co_return membership;
}

}  // namespace lockstep
