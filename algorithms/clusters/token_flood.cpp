#include "lockstep/algorithms/clusters/token_flood.hpp"

#include <algorithm>
#include <bit>

namespace lockstep::detail {
namespace {

using HeldTokens = std::vector<Membership::Token>;

constexpr std::size_t tokens_at_a_time = 3;

thread_local ByteWriter flood_message;
thread_local std::vector<std::uint32_t> fresh_precedences;

/// Calls visit(centre, hops_left) for each token. The lengths of IDs are unpredictable, so a short
/// message is taken apart in its word, with no branch on them.
template <class Visit>
void for_each_token(const Message& message, Slot slot, Visit visit) {
  std::uint32_t taken = 0;
  if (slot.size_code != spilled) {
    for (std::uint64_t word = slot.word;; word >>= 8) {
      if (taken == slot.size_code) return;
      const int id_bits = std::countr_zero((~word & 0x80808080) | std::uint64_t{1} << 39) + 1;
      auto id = static_cast<VertexId>(word & ((std::uint64_t{1} << id_bits) - 1));
      word >>= id_bits;
      const std::uint32_t end = taken + id_bits / 8 + 1;
      if (id_bits > 32 || (word & 0x80) != 0 || end > slot.size_code) break;
      id = (id & 0x007f007f) | (id >> 1 & 0x3f803f80);
      visit((id & 0x3fff) | (id >> 2 & 0x0fffc000), static_cast<std::uint32_t>(word & 0x7f));
      taken = end;
    }
  }
  for (ByteReader reader(message.bytes().subspan(taken)); !reader.done();) {
    const auto centre = reader.number<VertexId>();
    visit(centre, reader.number<std::uint32_t>());
  }
}

/// Stops the tokens that one of a node's first few beats, which are most, in a few instructions.
class Gate {
 public:
  explicit Gate(const HeldTokens& tokens) {
    const auto at = [&](std::size_t index) { return &tokens[std::min(index, tokens.size() - 1)]; };
    precedences_ =
        Lanes{at(0)->precedence, at(1)->precedence, at(2)->precedence, at(3)->precedence};
    hops_left_ = Lanes{at(0)->hops_left, at(1)->hops_left, at(2)->hops_left, at(3)->hops_left};
  }

  bool stops(std::uint32_t precedence, std::uint32_t hops_left) const {
    const auto passes = (precedences_ > precedence) | (hops_left_ < hops_left);
    const auto halves = reinterpret_cast<Halves>(passes);
    return (halves[0] & halves[1]) != ~std::uint64_t{0};
  }

 private:
  using Lanes [[gnu::vector_size(16)]] = std::uint32_t;
  using Halves [[gnu::vector_size(16)]] = std::uint64_t;

  Lanes precedences_;
  Lanes hops_left_;
};

/// It drops the tokens that the new one beats.
[[gnu::noinline]] void keep_if_unbeaten(HeldTokens& tokens, std::uint32_t precedence,
                                        std::uint32_t hops_left, Port port) {
  auto first = tokens.begin();
  while (first != tokens.end() && first->precedence <= precedence) ++first;
  if (first != tokens.begin() && first[-1].hops_left >= hops_left) return;
  auto last = first;
  while (last != tokens.end() && last->hops_left <= hops_left) ++last;

  const auto place = tokens.erase(first, last) - tokens.begin();
  // Not doubled, as a node may hold the tokens of hundreds of decompositions.
  if (tokens.size() == tokens.capacity())
    tokens.reserve(tokens.size() + tokens_at_a_time + tokens.size() / 8);
  tokens.insert(tokens.begin() + place, {precedence, hops_left, port});
  fresh_precedences.push_back(precedence);
}

/// Passes on the tokens that `is_fresh` names and that can go further.
template <class IsFresh>
void pass_tokens_on(Node& node, const HeldTokens& tokens, bool scrambled, IsFresh is_fresh) {
  ByteWriter& message = flood_message;
  message.clear();
  for (const Membership::Token& token : tokens) {
    if (token.hops_left > 0 && is_fresh(token))
      message.number(centre_of(token.precedence, scrambled)).number(token.hops_left - 1);
  }
  if (!message.empty()) node.broadcast(message);
}

void begin_flood(Node& node, const Decomposition& decomposition, HeldTokens& tokens) {
  tokens.reserve(tokens_at_a_time);
  tokens = {{precedence_of(node.id(), decomposition.scrambled),
             decomposition.draw_radius(node.random("radius")), std::nullopt}};
  node.describe_messages("... centre:vertex hops_left:number");
  if (decomposition.max_radius > 0)
    pass_tokens_on(node, tokens, decomposition.scrambled,
                   [](const Membership::Token&) { return true; });
}

[[gnu::flatten]] void relay_flood(Node& node, HeldTokens& tokens, bool scrambled,
                                  bool is_last_step) {
  std::vector<std::uint32_t>& fresh = fresh_precedences;
  fresh.clear();
  Gate gate(tokens);
  Slot last{0, spilled};
  for (const Message message : node.inbox()) {
    // Neighbours mostly say the same.
    const Slot slot = slot_of(message);
    if (slot.word == last.word && slot.size_code == last.size_code && slot.size_code != spilled)
      continue;
    last = slot;
    for_each_token(message, slot, [&](VertexId centre, std::uint32_t hops_left) {
      const std::uint32_t precedence = precedence_of(centre, scrambled);
      if (gate.stops(precedence, hops_left)) return;
      keep_if_unbeaten(tokens, precedence, hops_left, message.port());
      gate = Gate(tokens);
    });
  }
  if (fresh.empty() || is_last_step) return;
  pass_tokens_on(node, tokens, scrambled, [&](const Membership::Token& token) {
    return std::ranges::count(fresh, token.precedence) != 0;
  });
}

}  // namespace

std::uint32_t token_flood(Node& node, const Decomposition& decomposition, std::uint32_t time,
                          HeldTokens& tokens) {
  if (time == 0) {
    begin_flood(node, decomposition, tokens);
  } else {
    relay_flood(node, tokens, decomposition.scrambled, time == decomposition.max_radius);
  }
  return decomposition.max_radius;
}

}  // namespace lockstep::detail
