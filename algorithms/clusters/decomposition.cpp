#include "lockstep/algorithms/clusters/decomposition.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "lockstep/sim/support/portable_math.hpp"

namespace lockstep {
namespace {

using Token = Membership::Token;

constexpr std::size_t usual_tokens = 8;

std::uint32_t precedence_of(VertexId id, bool scrambled) {
  return scrambled ? detail::scramble(id) : id;
}

VertexId id_of(std::uint32_t precedence, bool scrambled) {
  return scrambled ? detail::unscramble(precedence) : precedence;
}

/// No path is longer than n - 1, so no radius need be.
std::uint32_t at_most_diameter(double hops, VertexId vertices) {
  return static_cast<std::uint32_t>(std::min<double>(hops, std::max<VertexId>(vertices, 2) - 1));
}

double log2_vertices(const GraphShape& shape) {
  return std::bit_width(std::max<VertexId>(shape.vertices, 2) - 1);
}

/// Nearly all tokens are, so this is the flood's inner loop, and has no branch to mispredict.
bool is_beaten(const std::vector<Token>& tokens, std::uint32_t precedence,
               std::uint32_t hops_left) {
  unsigned beaten = 0;
  for (const Token& held : tokens) {
    beaten |= static_cast<unsigned>(held.precedence <= precedence) &
              static_cast<unsigned>(held.hops_left >= hops_left);
  }
  return beaten != 0;
}

/// Keeps an unbeaten token, and drops those that it beats.
void accept(std::vector<Token>& tokens, const Token& token) {
  const auto later = std::ranges::upper_bound(tokens, token.precedence, {}, &Token::precedence);
  const auto unbeaten = std::find_if(
      later, tokens.end(), [&](const Token& other) { return other.hops_left > token.hops_left; });
  tokens.insert(tokens.erase(later, unbeaten), token);
}

/// Takes in the inbox, and sets `fresh` to the precedences of the tokens that it kept.
void receive(const Node& node, std::vector<Token>& tokens, std::vector<std::uint32_t>& fresh,
             bool scrambled) {
  fresh.clear();
  for (const Message message : node.inbox()) {
    for (ByteReader reader = message.reader(); !reader.done();) {
      const std::uint32_t precedence = precedence_of(reader.number<VertexId>(), scrambled);
      const auto hops_left = reader.number<std::uint32_t>();
      if (is_beaten(tokens, precedence, hops_left)) continue;
      accept(tokens, {precedence, hops_left, message.port()});
      fresh.push_back(precedence);
    }
  }
}

/// Passes on those of the `fresh` centres' tokens that are still unbeaten and can go further.
void forward(Node& node, const std::vector<Token>& tokens, const std::vector<std::uint32_t>& fresh,
             bool scrambled) {
  thread_local ByteWriter message;
  message.clear();
  for (const Token& token : tokens) {
    if (token.hops_left > 0 && std::ranges::count(fresh, token.precedence) != 0) {
      message.number(id_of(token.precedence, scrambled)).number(token.hops_left - 1);
    }
  }
  if (!message.empty()) node.broadcast(message);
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

Protocol<Membership> decompose(Node& node, const Decomposition& decomposition) {
  const bool scrambled = decomposition.scrambled;
  const Round flood_end = node.round() + decomposition.max_radius;
  Membership membership;
  std::vector<Token>& tokens = membership.tokens;
  std::vector<std::uint32_t> fresh;
  tokens.reserve(usual_tokens);
  fresh.reserve(usual_tokens);
  fresh.push_back(precedence_of(node.id(), scrambled));
  tokens.push_back({fresh[0], decomposition.draw_radius(node.random("radius")), std::nullopt});

  node.describe_messages("... centre:vertex hops_left:number");
  while (node.round() < flood_end) {
    forward(node, tokens, fresh, scrambled);
    co_await next_message(node, flood_end);
    receive(node, tokens, fresh, scrambled);
  }
  membership.centre = id_of(tokens.front().precedence, scrambled);

  node.describe_messages("my_centre:vertex");
  node.broadcast(ByteWriter().number(membership.centre));
  co_await next_round(node);
  membership.same_cluster.reserve(node.degree());
  for (const Message message : node.inbox()) {
    membership.same_cluster.push_back(message.reader().number() == membership.centre);
  }
  co_return membership;
}

}  // namespace lockstep
