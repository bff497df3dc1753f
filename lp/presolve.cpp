#include "lockstep/lp/presolve.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace lockstep::lp::detail {
namespace {

/// By edge. Bytes, as the loops over paths read it at random.
using Flags = std::vector<std::uint8_t>;

/// Disjoint sets of edges, each led by its lowest.
class Groups {
 public:
  explicit Groups(EdgeId size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  EdgeId leader(EdgeId edge) {
    while (parent_[edge] != edge) edge = parent_[edge] = parent_[parent_[edge]];
    return edge;
  }

  void join(EdgeId a, EdgeId b) {
    if (parent_[a] == parent_[b]) return;
    a = leader(a);
    b = leader(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<EdgeId> parent_;
};

/// An edge is bought if it costs nothing, or if faults can cut all its paths. The plain
/// relaxation is blind to the latter unless there is no path at all.
Flags edges_to_buy(const Covering& whole, Relaxation relaxation) {
  Flags is_bought(whole.size());
  for (EdgeId edge = 0; edge < whole.size(); ++edge) {
    const std::uint64_t fewest = relaxation == Relaxation::plain ? 1 : whole.need[edge];
    is_bought[edge] = whole.cost[edge] == 0 || whole.paths_of(edge).size() < fewest;
  }
  return is_bought;
}

/// Counts paths of two bought edges against their demand, and drops the demands that are met.
void drop_settled_paths(Covering& whole, const Flags& is_bought) {
  std::size_t kept = 0;
  for (EdgeId edge = 0; edge < whole.size(); ++edge) {
    const auto paths = whole.paths_of(edge);
    whole.first_path[edge] = kept;
    std::uint64_t need = is_bought[edge] ? 0 : whole.need[edge];
    for (Path path : paths) {
      if (need == 0) break;
      if (is_bought[path.first]) std::swap(path.first, path.second);
      if (is_bought[path.first]) {
        --need;
      } else {
        whole.paths[kept++] = {path.first, is_bought[path.second] ? bought : path.second};
      }
    }
    whole.need[edge] = need;
    if (need == 0) kept = whole.first_path[edge];
  }
  whole.first_path.back() = kept;
  whole.paths.resize(kept);
}

/// The edges of each part, in order. An edge with no demand and on no path is in none.
std::vector<Part> group_edges(const Covering& whole) {
  Groups groups(whole.size());
  for (EdgeId edge = 0; edge < whole.size(); ++edge) {
    for (const Path path : whole.paths_of(edge)) {
      groups.join(edge, path.first);
      if (path.second != bought) groups.join(edge, path.second);
    }
  }
  constexpr std::uint32_t no_part = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> part_of(whole.size(), no_part);
  std::vector<Part> parts;
  for (EdgeId edge = 0; edge < whole.size(); ++edge) {
    const EdgeId leader = groups.leader(edge);
    if (leader == edge) continue;
    if (part_of[leader] == no_part) {
      part_of[leader] = static_cast<std::uint32_t>(parts.size());
      parts.emplace_back().edges.push_back(leader);
    }
    parts[part_of[leader]].edges.push_back(edge);
  }
  return parts;
}

/// Copies the part's demands out of the whole. `local` is room for renumbering.
void extract(const Covering& whole, Part& part, std::vector<EdgeId>& local) {
  Covering& covering = part.covering;
  for (const EdgeId edge : part.edges) {
    local[edge] = covering.size();
    covering.cost.push_back(whole.cost[edge]);
    covering.need.push_back(whole.need[edge]);
    covering.first_path.push_back(covering.first_path.back() + whole.paths_of(edge).size());
  }
  covering.paths.reserve(covering.first_path.back());
  for (const EdgeId edge : part.edges) {
    for (const Path path : whole.paths_of(edge)) {
      covering.paths.push_back(
          {local[path.first], path.second == bought ? bought : local[path.second]});
    }
  }
}

}  // namespace

Presolved presolve(Covering whole, Relaxation relaxation) {
  const Flags is_bought = edges_to_buy(whole, relaxation);
  drop_settled_paths(whole, is_bought);

  Presolved result;
  result.x.assign(is_bought.begin(), is_bought.end());
  result.fixed_cost = whole.cost_of(result.x);
  if (whole.paths.empty()) return result;

  result.parts = group_edges(whole);
  std::vector<EdgeId> local(whole.size());
  for (Part& part : result.parts) extract(whole, part, local);
  std::stable_sort(result.parts.begin(), result.parts.end(), [](const Part& a, const Part& b) {
    return a.covering.paths.size() < b.covering.paths.size();
  });
  return result;
}

}  // namespace lockstep::lp::detail
