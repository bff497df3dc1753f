#include "lockstep/lp/core/presolve.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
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
    if (leader == edge && whole.need[edge] == 0) continue;
    if (part_of[leader] == no_part) {
      part_of[leader] = static_cast<std::uint32_t>(parts.size());
      parts.emplace_back().edges.push_back(leader);
    }
    if (edge != leader) parts[part_of[leader]].edges.push_back(edge);
  }
  return parts;
}

/// Gives the part all but its paths, and notes in `local` the numbers that it gives its edges.
void extract_edges(const Covering& whole, Part& part, std::vector<EdgeId>& local) {
  Covering& covering = part.covering;
  covering.cost.reserve(part.edges.size());
  covering.need.reserve(part.edges.size());
  covering.first_path.reserve(part.edges.size() + 1);
  for (const EdgeId edge : part.edges) {
    local[edge] = covering.size();
    covering.cost.push_back(whole.cost[edge]);
    covering.need.push_back(whole.need[edge]);
    covering.first_path.push_back(covering.first_path.back() + whole.paths_of(edge).size());
  }
}

/// `out` may be the start of the whole's own paths, as writing never overtakes reading.
void copy_paths(const Covering& whole, const Part& part, std::span<const EdgeId> local, Path* out) {
  for (const EdgeId edge : part.edges) {
    for (const Path path : whole.paths_of(edge)) {
      *out++ = {local[path.first], path.second == bought ? bought : local[path.second]};
    }
  }
}

std::size_t path_count(const Part& part) { return part.covering.first_path.back(); }

}  // namespace

Relaxation relaxation_for(const Problem& problem, const Options& options) {
  if (options.relaxation != Relaxation::triangle) {
    return options.solver == Solver::integer ? Relaxation::knapsack_cover : options.relaxation;
  }
  if (problem.directed)
    throw std::invalid_argument("the triangle relaxation does not hold for arcs");
  return Relaxation::triangle;
}

Presolved presolve(Covering whole, Relaxation relaxation) {
  const Flags is_bought = edges_to_buy(whole, relaxation);
  drop_settled_paths(whole, is_bought);

  Presolved result;
  result.x.assign(is_bought.begin(), is_bought.end());
  result.fixed_cost = whole.cost_of(result.x);
  result.parts = group_edges(whole);
  std::vector<EdgeId> local(whole.size());
  for (Part& part : result.parts) extract_edges(whole, part, local);
  std::stable_sort(result.parts.begin(), result.parts.end(),
                   [](const Part& a, const Part& b) { return path_count(a) < path_count(b); });
  for (Part& part : result.parts) {
    // The last part is often nearly everything, so it takes over the memory of the whole.
    const bool last = &part == &result.parts.back();
    BulkVector<Path>& paths = part.covering.paths;
    if (!last) paths.resize(path_count(part));
    copy_paths(whole, part, local, last ? whole.paths.data() : paths.data());
    if (last) paths.swap(whole.paths);
    paths.resize(path_count(part));
  }
  return result;
}

}  // namespace lockstep::lp::detail
