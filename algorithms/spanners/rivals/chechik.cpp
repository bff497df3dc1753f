// Chechik, Langberg, Peleg and Roditty (STOC 2009): the union of Thorup and Zwick's spanners of the
// graph without each fault set, all on the same levels.
//
// A centre's cluster is the vertices that are nearer to it than to the next level. A further fault
// adds nothing to its tree, unless it hits an inner vertex, or the way to the next level of a
// vertex just outside. So only those are tried, and not all n^r fault sets.
#include <fmt/format.h>

#include <set>

#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/algorithms/sequential/paths/ball.hpp"
#include "lockstep/algorithms/spanners/problem/requirements.hpp"
#include "lockstep/algorithms/spanners/spanner_algorithm.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {
namespace {

/// Growing a tree looks at the whole graph. This bounds the number of trees times its size.
constexpr double most_tree_work = 4e9;

void require_tree_work(double trees, const GraphShape& shape, std::uint64_t edges) {
  if (trees * static_cast<double>(shape.vertices + edges) <= most_tree_work) return;
  throw InputError(fmt::format(
      "chechik is for small graphs and few faults: it would grow over {:.0f} trees here, the limit "
      "for a graph of this size; use --algorithm ft-conversion",
      most_tree_work / static_cast<double>(shape.vertices + edges)));
}

/// Each of the k - 1 upper levels has a share n^(-1/k) of the one below.
std::vector<std::uint32_t> draw_levels(VertexId vertices, std::uint32_t k, std::uint64_t seed) {
  const double share = portable_exp(-portable_log(std::max<VertexId>(vertices, 2)) / k);
  RandomStream random(seed, "levels");
  std::vector<std::uint32_t> levels(vertices);
  for (std::uint32_t& level : levels) {
    while (level + 1 < k && random.chance(share)) ++level;
  }
  return levels;
}

class ClusterTrees {
 public:
  ClusterTrees(const Graph& graph, const SpannerRequest& request, std::uint32_t k,
               std::uint64_t seed)
      : whole_(graph, EdgeSet(graph.edge_count(), true)),
        faults_(request.faults),
        counts_hops_(!request.has_lengths(graph.shape())),
        depth_(counts_hops_ ? k : Ball::unreached),
        levels_(draw_levels(graph.vertex_count(), k, seed)),
        next_level_(graph.vertex_count(), counts_hops_),
        tree_(graph.vertex_count(), counts_hops_),
        kept_(graph.edge_count()) {}

  EdgeSet united() {
    for (VertexId centre = 0; centre < levels_.size(); ++centre) {
      std::set<Failed> cases{{}};
      for (std::uint64_t size = 0; size <= faults_ && !cases.empty(); ++size) {
        require_tree_work(trees_ += static_cast<double>(cases.size()), whole_.graph().shape(),
                          kept_.size());
        for (const Failed& failed : std::exchange(cases, {})) {
          for (const VertexId vertex : grow(centre, failed)) {
            if (size == faults_) break;
            Failed more = failed;
            more.insert(vertex);
            cases.insert(std::move(more));
          }
        }
      }
    }
    return kept_;
  }

 private:
  using Failed = std::set<VertexId>;

  /// Searches on from the vertices that `ball` has, to those that `admits(vertex, distance)`.
  template <class Admits>
  void search(Ball& ball, const Failed& failed, double depth, Admits admits) const {
    while (ball.radius() < depth) {
      const VertexId tail = ball.settle();
      for (const auto [head, edge] : whole_.arcs(tail, forward)) {
        const double distance =
            ball.distance(tail) + (counts_hops_ ? 1 : whole_.graph().edge(edge).weight);
        if (distance < ball.distance(head) && !failed.contains(head) && admits(head, distance))
          ball.offer(head, distance, edge);
      }
    }
  }

  /// Keeps the tree's edges. Returns the vertices whose failure could add others.
  std::set<VertexId> grow(VertexId centre, const Failed& failed) {
    throw_if_cancelled();
    next_level_.clear();
    for (VertexId vertex = 0; vertex < levels_.size(); ++vertex) {
      if (levels_[vertex] > levels_[centre] && !failed.contains(vertex))
        next_level_.offer(vertex, 0, no_edge);
    }
    search(next_level_, failed, depth_, [](VertexId, double) { return true; });

    std::set<VertexId> crucial;
    const auto parent = [&](const Ball& ball, VertexId vertex) {
      return other_end(whole_.graph().edge(ball.via(vertex)), vertex);
    };
    tree_.restart(centre);
    search(tree_, failed, depth_, [&](VertexId vertex, double distance) {
      if (distance < next_level_.distance(vertex)) return true;
      while (next_level_.via(vertex) != no_edge)
        crucial.insert(vertex = parent(next_level_, vertex));
      return false;
    });
    for (const VertexId member : tree_.members().subspan(1)) {
      kept_[tree_.via(member)] = true;
      crucial.insert(parent(tree_, member));
    }
    crucial.erase(centre);
    return crucial;
  }

  Subgraph whole_;
  std::uint32_t faults_;
  bool counts_hops_;
  /// Trees are cut at k hops. With lengths a needed path may have more, so they are whole.
  double depth_;
  std::vector<std::uint32_t> levels_;
  Ball next_level_;
  Ball tree_;
  EdgeSet kept_;
  double trees_ = 0;
};

void run_chechik(Experiment& experiment) {
  require_undirected(experiment, "chechik");
  require_tree_work(experiment.shape().vertices, experiment.shape(),
                    experiment.graph().edge_count());
  const std::uint32_t k = odd_stretch_levels(experiment);
  const std::uint64_t seed = experiment.seed();
  experiment.build_on_root([&](const Graph& graph) {
    return ClusterTrees(graph, request_of(experiment), k, seed).united();
  });
}

}  // namespace

Algorithm chechik_algorithm() {
  return as_algorithm(
      {.name = "chechik",
       .summary =
           "the paper's baseline: Thorup and Zwick's trees for every fault set; small graphs",
       .is_sequential = true,
       .run = run_chechik});
}

}  // namespace lockstep::detail
