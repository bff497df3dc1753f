#include "lockstep/algorithms/toolkit/tilings.hpp"

#include <utility>

namespace lockstep {
namespace {

/// A message names a vertex for each tiling in which the sender has news.
template <class Hear>
void for_each_news(const Node& node, Hear hear) {
  for (const Message message : node.inbox()) {
    for (ByteReader reader = message.reader(); !reader.done();) {
      const auto tiling = reader.number<std::uint32_t>();
      hear(tiling, reader.number<VertexId>(), message.port());
    }
  }
}

void tell_news(Node& node, const std::vector<VertexId>& before, const std::vector<VertexId>& now) {
  ByteWriter news;
  for (std::uint32_t tiling = 0; tiling < now.size(); ++tiling) {
    if (now[tiling] != before[tiling]) news.number(tiling).number(now[tiling]);
  }
  if (!news.view().empty()) node.broadcast(news);
}

/// For each tiling, the vertex of highest rank within the spacing.
Protocol<std::vector<VertexId>> best_nearby(Node& node, const Neighbourhood& neighbourhood,
                                            const Tilings& tilings) {
  std::vector<VertexId> told(tilings.count, node.id());
  std::vector<VertexId> best = told;
  const auto hear = [&](std::uint32_t tiling, VertexId vertex, Port /*port*/) {
    if (tilings.outranks(tiling, vertex, best[tiling])) best[tiling] = vertex;
  };
  for (std::uint32_t tiling = 0; tiling < tilings.count; ++tiling) {
    for (const auto [port, arc] : neighbourhood.edges)
      hear(tiling, neighbourhood.ids[raw(port)], port);
  }
  node.describe_messages("... tiling:number best:vertex");
  for (const Round end = node.round() + tilings.spacing() - 1; node.round() < end;) {
    tell_news(node, std::exchange(told, best), best);
    co_await next_message(node, end);
    for_each_news(node, hear);
  }
  co_return best;
}

}  // namespace

bool Tilings::outranks(std::uint32_t tiling, VertexId one, VertexId other) const {
  const auto rank = [&](VertexId vertex) {
    return std::pair(detail::mix(detail::mix(seed, std::uint64_t{tiling} << 32 | vertex), 0),
                     vertex);
  };
  return rank(one) > rank(other);
}

Protocol<std::vector<Membership>> lay_tilings(Node& node, const Neighbourhood& neighbourhood,
                                              const Tilings& tilings) {
  constexpr VertexId none = ~VertexId{0};
  std::vector<VertexId> centres = co_await best_nearby(node, neighbourhood, tilings);
  std::vector<Membership> tiles(tilings.count);
  for (std::uint32_t tiling = 0; tiling < tilings.count; ++tiling) {
    const bool is_centre = centres[tiling] == node.id();
    if (!is_centre) centres[tiling] = none;
    tiles[tiling] = {
        node.id(), {{0, is_centre ? tilings.radius : 0}}, std::vector<bool>(node.degree())};
  }

  // Those who join at the full radius are heard one round later, and nobody joins them.
  node.describe_messages("... tiling:number centre:vertex");
  std::vector<VertexId> told(tilings.count, none);
  for (const Round end = node.round() + tilings.radius + 1; node.round() < end;) {
    tell_news(node, std::exchange(told, centres), centres);
    co_await next_message(node, end);
    for_each_news(node, [&](std::uint32_t tiling, VertexId centre, Port port) {
      if (told[tiling] != none || node.round() == end) return;
      if (centres[tiling] != none && !tilings.outranks(tiling, centre, centres[tiling])) return;
      tiles[tiling].centre = centres[tiling] = centre;
      tiles[tiling].tokens.front() = {0, static_cast<std::uint32_t>(end - 1 - node.round()), port};
    });
    for_each_news(node, [&](std::uint32_t tiling, VertexId centre, Port port) {
      tiles[tiling].same_cluster[raw(port)] = centre == centres[tiling];
    });
  }
  co_return tiles;
}

}  // namespace lockstep
