#include "lockstep/algorithms/spanners/check/sectors.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

namespace lockstep::detail {

Sectors::Sectors(const Subgraph& spanner, const PairLengths& lengths, std::size_t paths_a_fan)
    : spanner_(spanner), lengths_(lengths), paths_a_fan_(paths_a_fan), finder_(lengths) {}

Sectors::Fan Sectors::follow(std::span<const FanFinder::Path> paths,
                             const WeightedEdge& edge) const {
  std::set<VertexId> visited{edge.source};
  std::set<EdgeIndex> crossed;
  Fan fan;
  for (const FanFinder::Path& path : paths) {
    Way way{edge.source, 0};
    bool is_sound = !path.empty();
    for (const EdgeIndex index : path) {
      const auto [source, target, weight] = spanner_.graph().edge(index);
      is_sound &= (source == way.end || target == way.end) && way.end != edge.target;
      way = {source == way.end ? target : source, way.length + weight};
      is_sound &= crossed.insert(index).second &&
                  (way.end == edge.target || visited.insert(way.end).second);
    }
    if (!is_sound) throw std::logic_error("a fan's paths are broken, or not disjoint");
    fan.push_back(way);
  }
  return fan;
}

bool Sectors::leads_there(const Fan& fan, const WeightedEdge& edge, double stretch) const {
  return std::ranges::all_of(fan, [&](const Way& way) {
    const double rest = way.end == edge.target ? 0 : lengths_.between(way.end, edge.target);
    return rest < edge.weight && way.length + stretch * rest <= stretch * edge.weight;
  });
}

bool Sectors::include(const WeightedEdge& edge, double stretch) {
  // Sums are exact to within the tolerance only in the normal range.
  if (!std::isnormal(stretch * edge.weight)) return false;
  if (std::exchange(source_, edge.source) != edge.source) fans_.clear();
  for (auto fan = fans_.rbegin(); fan != fans_.rend(); ++fan) {
    if (!leads_there(*fan, edge, stretch)) continue;
    std::rotate(fans_.rbegin(), fan, fan + 1);
    return true;
  }
  Fan fan = follow(finder_.find(spanner_, edge, stretch, paths_a_fan_), edge);
  if (fan.size() < paths_a_fan_ || !leads_there(fan, edge, stretch)) return false;
  // This target cannot fail for this edge, but could for the next.
  if (std::ranges::count(fan, edge.target, &Way::end) <= 1) fans_.push_back(std::move(fan));
  return true;
}

}  // namespace lockstep::detail
