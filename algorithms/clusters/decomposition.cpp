#include "lockstep/algorithms/clusters/decomposition.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <array>
#include "lockstep/algorithms/clusters/shifted_flood.hpp"
#include "lockstep/sim/support/portable_math.hpp"

namespace lockstep {
namespace {

using Token = Membership::Token;

constexpr std::size_t tokens_at_a_time = 3;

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

/// Tells whether a token is beaten. Nearly all are, so this is the flood's inner loop. A node holds
/// few tokens, and the first of them are compared at once, with no branch to mispredict.
class Gate {
 public:
  explicit Gate(const std::vector<Token>& tokens) : tokens_(tokens) { refresh(); }

  void refresh() {
    precedences_.fill(0);
    reaches_.fill(0);
    for (std::size_t index = 0; index < std::min(tokens_.size(), width); ++index) {
      precedences_[index] = tokens_[index].precedence;
      reaches_[index] = tokens_[index].hops_left + 1;
    }
  }

  bool is_beaten(std::uint32_t precedence, std::uint32_t hops_left) const {
    std::uint32_t beaten = 0;
#pragma GCC unroll 1
    for (std::size_t index = 0; index < width; ++index) {
      beaten |= static_cast<std::uint32_t>(precedences_[index] <= precedence) &
                static_cast<std::uint32_t>(reaches_[index] > hops_left);
    }
    for (std::size_t index = width; beaten == 0 && index < tokens_.size(); ++index) {
      beaten = static_cast<std::uint32_t>(tokens_[index].precedence <= precedence &&
                                          tokens_[index].hops_left >= hops_left);
    }
    return beaten != 0;
  }

 private:
  static constexpr std::size_t width = 8;
  const std::vector<Token>& tokens_;
  std::array<std::uint32_t, width> precedences_{};
  /// Hops left plus one, so that 0 marks an empty place.
  std::array<std::uint32_t, width> reaches_{};
};

/// Keeps an unbeaten token, and drops those that it beats.
void accept(std::vector<Token>& tokens, const Token& token) {
  const auto later = std::ranges::upper_bound(tokens, token.precedence, {}, &Token::precedence);
  const auto unbeaten = std::find_if(
      later, tokens.end(), [&](const Token& other) { return other.hops_left > token.hops_left; });
  const auto place = tokens.erase(later, unbeaten) - tokens.begin();
  // Not doubled, as a node may hold the tokens of hundreds of decompositions.
  if (tokens.size() == tokens.capacity())
    tokens.reserve(tokens.size() + tokens_at_a_time + tokens.size() / 8);
  tokens.insert(tokens.begin() + place, token);
}

/// Passes on the tokens that `is_fresh` names and that can go further.
template <class IsFresh>
void forward(Node& node, const std::vector<Token>& tokens, bool scrambled, IsFresh is_fresh) {
  thread_local ByteWriter message;
  message.clear();
  for (const Token& token : tokens) {
    if (token.hops_left > 0 && is_fresh(token))
      message.number(id_of(token.precedence, scrambled)).number(token.hops_left - 1);
  }
  if (!message.empty()) node.broadcast(message);
}

std::vector<Token> begin_flood(Node& node, const Decomposition& decomposition) {
  std::vector<Token> tokens;
  tokens.reserve(tokens_at_a_time);
  tokens.push_back({precedence_of(node.id(), decomposition.scrambled),
                    decomposition.draw_radius(node.random("radius")), std::nullopt});
  node.describe_messages("... centre:vertex hops_left:number");
  if (decomposition.max_radius > 0)
    forward(node, tokens, decomposition.scrambled, [](const Token&) { return true; });
  return tokens;
}

void relay_flood(Node& node, std::vector<Token>& tokens, bool scrambled, bool is_last_step) {
  thread_local std::vector<std::uint32_t> fresh;
  fresh.clear();
  Gate gate(tokens);
  for (const Message message : node.inbox()) {
    for (ByteReader reader = message.reader(); !reader.done();) {
      const std::uint32_t precedence = precedence_of(reader.number<VertexId>(), scrambled);
      const auto hops_left = reader.number<std::uint32_t>();
      if (gate.is_beaten(precedence, hops_left)) continue;
      accept(tokens, {precedence, hops_left, message.port()});
      gate.refresh();
      fresh.push_back(precedence);
    }
  }
  if (fresh.empty() || is_last_step) return;
  forward(node, tokens, scrambled,
          [](const Token& token) { return std::ranges::count(fresh, token.precedence) != 0; });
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
  if (decomposition.shifted) return shifted_flood(node, decomposition, time, tokens);
  if (time == 0) {
    tokens = begin_flood(node, decomposition);
  } else {
    relay_flood(node, tokens, decomposition.scrambled, time == decomposition.max_radius);
  }
  return decomposition.max_radius;
}

VertexId detail::announce_centre(Node& node, const std::vector<Token>& tokens, bool scrambled) {
  const VertexId centre = id_of(tokens.front().precedence, scrambled);
  node.describe_messages("my_centre:vertex");
  thread_local ByteWriter message;
  message.clear();
  node.broadcast(message.number(centre));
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
