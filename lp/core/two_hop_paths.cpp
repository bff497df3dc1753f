#include "lockstep/lp/core/two_hop_paths.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace lockstep::lp::detail {
namespace {

constexpr EdgeId no_edge = std::numeric_limits<EdgeId>::max();

/// An edge seen from one of its ends.
struct Link {
  std::uint32_t neighbour;
  EdgeId edge;
};

/// A list for each vertex if undirected; else one of its outgoing and one of its incoming edges.
class Adjacency {
 public:
  explicit Adjacency(const Problem& problem)
      : incoming_offset_(problem.directed ? problem.vertices : 0),
        first_(incoming_offset_ + problem.vertices + 1),
        links_(2 * problem.edges.size()) {
    for (const Edge& edge : problem.edges) {
      ++first_[source_list(edge)];
      ++first_[target_list(edge)];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (auto id = static_cast<EdgeId>(problem.edges.size()); id-- > 0;) {
      const Edge& edge = problem.edges[id];
      links_[--first_[source_list(edge)]] = {edge.target, id};
      links_[--first_[target_list(edge)]] = {edge.source, id};
    }
  }

  std::size_t lists() const { return first_.size() - 1; }
  static std::size_t source_list(const Edge& edge) { return edge.source; }
  std::size_t target_list(const Edge& edge) const { return incoming_offset_ + edge.target; }

  std::span<const Link> operator[](std::size_t list) const {
    return {links_.data() + first_[list], links_.data() + first_[list + 1]};
  }

 private:
  std::size_t incoming_offset_;
  std::vector<std::size_t> first_;
  std::vector<Link> links_;
};

/// Calls visit(edge, paths) once for each edge that is not free. An edge's longer list is marked
/// and its shorter one scanned, which keeps hubs cheap.
template <class Visit>
void for_each_demand(const Problem& problem, const Adjacency& adjacency, Team& team, Visit visit) {
  const std::size_t shares = problem.edges.size() < 4096 ? 1 : team.size();
  team.for_each(shares, [&](std::size_t share) {
    std::vector<EdgeId> edge_to(problem.vertices, no_edge);
    std::vector<Path> found;
    for (std::size_t list = share; list < adjacency.lists(); list += shares) {
      const auto marked = adjacency[list];
      for (const Link link : marked) {
        if (edge_to[link.neighbour] != no_edge) {
          throw std::invalid_argument("an LP edge must not be repeated");
        }
        edge_to[link.neighbour] = link.edge;
      }
      found.resize(std::max(found.size(), marked.size()));
      for (const Link link : marked) {
        const Edge& edge = problem.edges[link.edge];
        const std::size_t other = Adjacency::source_list(edge) + adjacency.target_list(edge) - list;
        const auto scanned = adjacency[other];
        if (edge.free || std::pair(scanned.size(), other) > std::pair(marked.size(), list))
          continue;
        std::size_t count = 0;
        for (const Link step : scanned) {
          // Written always and kept by counting, as a branch here would be unpredictable.
          found[count] = {edge_to[step.neighbour], step.edge};
          count += edge_to[step.neighbour] != no_edge ? 1 : 0;
        }
        visit(link.edge, std::span<const Path>(found.data(), count));
      }
      for (const Link link : marked) edge_to[link.neighbour] = no_edge;
    }
  });
}

}  // namespace

Covering list_two_hop_paths(const Problem& problem, Team& team) {
  if (problem.edges.size() >= no_edge) throw std::invalid_argument("the LP has too many edges");
  Covering covering;
  covering.cost.reserve(problem.edges.size());
  covering.need.reserve(problem.edges.size());
  for (const Edge& edge : problem.edges) {
    covering.cost.push_back(edge.free ? 0 : edge.cost);
    covering.need.push_back(edge.free ? 0 : std::uint64_t{problem.faults} + 1);
  }

  const Adjacency adjacency(problem);
  auto& first_path = covering.first_path;
  first_path.resize(problem.edges.size() + 1);
  for_each_demand(problem, adjacency, team, [&](EdgeId edge, std::span<const Path> paths) {
    first_path[edge + 1] = paths.size();
  });
  std::partial_sum(first_path.begin(), first_path.end(), first_path.begin());
  covering.paths.resize(first_path.back());
  for_each_demand(problem, adjacency, team, [&](EdgeId edge, std::span<const Path> paths) {
    std::copy(paths.begin(), paths.end(), covering.paths.data() + first_path[edge]);
  });
  return covering;
}

}  // namespace lockstep::lp::detail
