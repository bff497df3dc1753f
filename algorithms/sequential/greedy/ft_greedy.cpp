#include "lockstep/algorithms/sequential/greedy/ft_greedy.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "lockstep/algorithms/sequential/order/edge_order.hpp"
#include "lockstep/algorithms/sequential/paths/path_finder.hpp"

namespace lockstep {
namespace {

using detail::PathRule;

class FtGreedy {
 public:
  FtGreedy(const Graph& graph, const SpannerRequest& request)
      : graph_(graph),
        faults_(request.faults),
        lengths_(PathRule::of(graph, request, graph.vertex_count())),
        spanner_(graph),
        finder_(spanner_, PathRule::by_hops(request.stretch, graph.vertex_count()),
                request.fault_kind) {
    // The result depends on the paths that are found, and a replay computes it again.
    finder_.may_peek = false;
  }

  /// Gives up as soon as the result is no better than the best so far, or the steps are too many.
  void try_order(const std::vector<EdgeIndex>& order, double most_steps = HUGE_VAL) {
    std::vector<EdgeIndex> bought;
    double cost = 0;
    for (const EdgeIndex edge : order) {
      if (steps() > most_steps) {
        cost = HUGE_VAL;
        break;
      }
      if (ends_share_first_neighbours(edge) || has_disjoint_paths(edge)) continue;
      spanner_.add(edge);
      bought.push_back(edge);
      cost += lengths_.unit_lengths ? graph_.edge(edge).weight : 1;
      if (cost > best_cost_) break;
    }
    if (cost < best_cost_ || best_.empty()) {
      best_cost_ = cost;
      best_ = spanner_.edges();
    }
    for (const EdgeIndex edge : bought) spanner_.remove(edge);
  }

  const EdgeSet& best() const { return best_; }
  double steps() const { return static_cast<double>(finder_.steps()); }

 private:
  // Spares the searches, which would find these paths, for most edges inside the same stars.
  bool ends_share_first_neighbours(EdgeIndex edge) const {
    if (!lengths_.unit_lengths || lengths_.hops < 2) return false;
    const auto out = spanner_.arcs(graph_.edge(edge).source, detail::forward);
    const auto in = spanner_.arcs(graph_.edge(edge).target, detail::backward);
    if (std::min(out.size(), in.size()) <= faults_) return false;
    for (std::uint32_t index = 0; index <= faults_; ++index) {
      if (out[index].head != in[index].head) return false;
    }
    return true;
  }

  bool has_disjoint_paths(EdgeIndex edge) {
    // Between hubs, a search that is bound to fail is dear.
    if (finder_.is_cut_off_at_an_end(edge, faults_, used_)) {
      used_.clear();
      return false;
    }
    bool found = find_path(edge);
    for (std::uint32_t fault = 0; found && fault < faults_; ++fault) {
      const std::size_t blocked = used_.size();
      finder_.append_elements(edge, used_);
      finder_.set_blocked(std::span(used_).subspan(blocked), true);
      found = find_path(edge);
    }
    finder_.set_blocked(used_, false);
    used_.clear();
    return found;
  }

  // Rounding can lift a sum of k equal weights above k times the weight.
  bool find_path(EdgeIndex edge) {
    return finder_.find(edge) &&
           (lengths_.unit_lengths || finder_.path_weight() <= lengths_.limit(graph_.edge(edge)));
  }

  const Graph& graph_;
  std::uint32_t faults_;
  PathRule lengths_;
  detail::Subgraph spanner_;
  detail::PathFinder finder_;
  std::vector<detail::Element> used_;
  EdgeSet best_;
  double best_cost_ = std::numeric_limits<double>::infinity();
};

}  // namespace

EdgeSet ft_greedy_spanner(const Graph& graph, const SpannerRequest& request, std::uint64_t seed) {
  return detail::ft_greedy_start(graph, request, seed, HUGE_VAL);
}

EdgeSet detail::ft_greedy_start(const Graph& graph, const SpannerRequest& request,
                                std::uint64_t seed, double patience) {
  request.validate();
  detail::FastRandom random(RandomStream(seed, "ft-greedy"));
  FtGreedy greedy(graph, request);
  greedy.try_order(detail::hubs_first_order(graph));
  greedy.try_order(detail::shuffled_order(graph, random),
                   patience * (greedy.steps() + graph.edge_count() + 1));
  return greedy.best();
}

}  // namespace lockstep
