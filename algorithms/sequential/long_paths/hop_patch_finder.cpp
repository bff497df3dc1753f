#include "lockstep/algorithms/sequential/long_paths/hop_patch_finder.hpp"

#include <algorithm>

namespace lockstep::detail {
namespace {

constexpr std::size_t most_hubs_asked = 8;
/// Up to this degree a scan costs no more than asking for each vertex of the ball.
constexpr std::size_t most_arcs_scanned = most_patch_vertices;
static_assert(most_arcs_scanned >= Subgraph::hub_degree);
constexpr std::uint64_t steps_a_lookup = 3;

}  // namespace

HopPatchFinder::HopPatchFinder(const Subgraph& whole, CertifiedSpanner& spanner, FastRandom& random)
    : whole_(whole),
      subgraph_(spanner.subgraph()),
      certifier_(spanner.certifier()),
      finder_(certifier_.finder()),
      random_(random),
      hops_(whole.graph().vertex_count(), outside) {}

EdgeIndex HopPatchFinder::find(EdgeIndex demand, EdgeIndex excluded) {
  const WeightedEdge& ends = whole_.graph().edge(demand);
  finder_.set_blocked(certifier_.witness(), true);
  const Heading first = random_.coin() ? forward : backward;
  EdgeIndex patch = no_edge;
  for (const Heading heading : {first, opposite(first)}) {
    grow_ball(start_of(ends, opposite(heading)), opposite(heading));
    patch = walk_to_ball(start_of(ends, heading), heading, excluded);
    if (patch != no_edge) break;
  }
  finder_.set_blocked(certifier_.witness(), false);
  return patch;
}

std::span<const HalfEdge> HopPatchFinder::sample(std::span<const HalfEdge> arcs) {
  arcs = sampled_arcs(arcs, random_);
  steps_ += steps_to_scan(arcs);
  return arcs;
}

EdgeIndex HopPatchFinder::look_up(const Subgraph& edges, VertexId hub, VertexId head,
                                  Heading heading) {
  steps_ += steps_a_lookup;
  const EdgeIndex edge = edges.find(hub, head, heading);
  return edge == no_edge || finder_.blocked({head, edge}) ? no_edge : edge;
}

void HopPatchFinder::grow_ball(VertexId centre, Heading heading) {
  for (const VertexId vertex : ball_) hops_[vertex] = outside;
  ball_.assign(1, centre);
  hubs_.clear();
  hops_[centre] = 0;
  // The patch itself is one hop of the path.
  const std::uint32_t radius = finder_.rule().hops - 1;
  for (std::size_t place = 0; place < ball_.size() && ball_.size() < most_patch_vertices; ++place) {
    const VertexId tail = ball_[place];
    const std::uint32_t hops = hops_[tail] + 1U;
    if (hops > radius) return;
    const std::span<const HalfEdge> arcs = subgraph_.arcs(tail, heading);
    if (arcs.size() > Subgraph::hub_degree && hubs_.size() < most_hubs_asked) {
      hubs_.push_back(tail);
      if (hops == radius) continue;
    }
    for (const HalfEdge& arc : sample(arcs)) {
      if (hops_[arc.head] != outside || finder_.blocked(arc)) continue;
      hops_[arc.head] = static_cast<std::uint8_t>(hops);
      ball_.push_back(arc.head);
    }
  }
}

// True is always right. `heading` is the ball's.
bool HopPatchFinder::is_within(VertexId vertex, std::uint32_t hops, Heading heading) {
  if (hops_[vertex] != outside && hops_[vertex] <= hops) return true;
  return std::ranges::any_of(hubs_, [&](VertexId hub) {
    return hops_[hub] < hops && look_up(subgraph_, hub, vertex, heading) != no_edge;
  });
}

// Arcs of the whole graph whose heads may be within `hops_left` of the ball's centre.
std::span<const HalfEdge> HopPatchFinder::candidates(VertexId tail, std::uint32_t hops_left,
                                                     Heading heading) {
  const std::span<const HalfEdge> arcs = whole_.arcs(tail, heading);
  if (arcs.size() <= most_arcs_scanned) {
    steps_ += steps_to_scan(arcs);
    return arcs;
  }
  candidates_.clear();
  for (const VertexId head : ball_) {
    if (hops_[head] > hops_left) break;
    const EdgeIndex edge = look_up(whole_, tail, head, heading);
    if (edge != no_edge) candidates_.push_back({head, edge});
  }
  if (!hubs_.empty() && hops_[hubs_.front()] < hops_left)
    std::ranges::copy(sample(arcs), std::back_inserter(candidates_));
  return candidates_;
}

EdgeIndex HopPatchFinder::walk_to_ball(VertexId tail, Heading heading, EdgeIndex excluded) {
  PatchDraw draw;
  for (std::uint32_t hops_left = finder_.rule().hops; hops_left-- > 0;) {
    for (const HalfEdge& arc : candidates(tail, hops_left, heading)) {
      if (hops_[arc.head] == outside && hubs_.empty()) continue;
      if (arc.edge == excluded || subgraph_.contains(arc.edge) || finder_.blocked(arc)) continue;
      if (is_within(arc.head, hops_left, opposite(heading)))
        draw.enter(arc.edge, subgraph_.arcs(arc.head, heading).size(), random_);
    }
    const std::span<const HalfEdge> kept = subgraph_.arcs(tail, heading);
    if (kept.empty()) break;
    const HalfEdge& next = kept[random_.below(kept.size())];
    if (finder_.blocked(next)) break;
    tail = next.head;
  }
  return draw.winner();
}

}  // namespace lockstep::detail
