#include "lockstep/algorithms/clusters/decomposition.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "lockstep/algorithms/clusters/shifted_flood.hpp"
#include "lockstep/algorithms/clusters/token_flood.hpp"
#include "lockstep/sim/support/portable_math.hpp"

namespace lockstep {
namespace {

using Token = Membership::Token;

/// No path is longer than n - 1, so no radius need be.
std::uint32_t at_most_diameter(double hops, VertexId vertices) {
  return static_cast<std::uint32_t>(std::min<double>(hops, std::max<VertexId>(vertices, 2) - 1));
}

double log2_vertices(const GraphShape& shape) {
  return std::bit_width(std::max<VertexId>(shape.vertices, 2) - 1);
}

}  // namespace

Decomposition Decomposition::padded(VertexId vertices, double stop_probability,
                                    double cut_off_loss) {
  // The least R with n (1 - p)^(R - 1) <= loss.
  const double radius = 1 + std::ceil(portable_log(std::max<VertexId>(vertices, 2) / cut_off_loss) /
                                      -portable_log(1 - stop_probability));
  return {stop_probability, 0, static_cast<std::uint32_t>(std::min(radius, 1e9))};
}

Decomposition Decomposition::wide(const GraphShape& shape, const SpannerRequest& request) {
  const double least = std::max(2 * std::floor(request.stretch) * log2_vertices(shape),
                                4.0 * hop_limit(shape, request));
  return {2 / least, at_most_diameter(least, shape.vertices),
          at_most_diameter(2 * least, shape.vertices), true};
}

std::uint32_t hop_limit(const GraphShape& shape, const SpannerRequest& request) {
  const bool unit_lengths = !request.has_lengths(shape);
  return at_most_diameter(std::floor(request.stretch) * (unit_lengths ? 1 : log2_vertices(shape)),
                          std::max<VertexId>(shape.vertices, 3));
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

Protocol<Membership> decompose(Node& node, const Decomposition& decomposition) {
  const bool scrambled = decomposition.scrambled;
  const Round start = node.round();
  Membership membership;
  while (true) {
    const auto time = static_cast<std::uint32_t>(node.round() - start);
    const std::uint32_t next = detail::flood(node, decomposition, time, membership.tokens);
    if (time == decomposition.max_radius) break;
    co_await next_message(node, start + next);
  }
  membership.centre = detail::announce_centre(node, membership.tokens, scrambled);
  co_await next_round(node);
  membership.same_cluster = detail::ports_with_centre(node, membership.centre);
  co_return membership;
}

}  // namespace lockstep
