// A checked spanner in one call, for programs that want no run directory and no ranks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "lockstep/algorithms/sequential/request/spanner_request.hpp"
#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/experiments/settings/settings.hpp"
#include "lockstep/graph/graph.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {

struct SpannerOptions {
  std::string algorithm = "auto";
  std::int64_t seed = 1;
  /// The algorithm's other settings, as --set gives them.
  std::vector<std::pair<std::string, SettingValue>> settings{};
  /// Empty, or one for each edge in the graph's order: its cost, where that is not its weight, and
  /// whether it exists already, so that it stays and is free.
  std::vector<double> costs{};
  std::vector<bool> keep{};
};

/// The algorithm's result failed the exact check, or the check ran out of `verify_budget`.
class UnverifiedSpanner : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs in this process, without MPI. The graph may have parallel edges. Throws InputError if the
/// request, the options or a weight will not do, and UnverifiedSpanner rather than return what is
/// not proved valid.
EdgeSet find_spanner(const Graph& graph, const SpannerRequest& request,
                     const SpannerOptions& options = {});

namespace detail {

class Progress;

/// What a caller that has read the user's own data knows besides the edges.
struct NetworkFacts {
  /// Only the weights' name, whether they are measured, the points, and the attributes of the graph
  /// and of its vertices are looked at.
  Attributes attributes{};
  /// They are matched to links as the rows of a `keep` file are.
  std::vector<ListedEdge> rows_to_keep{};
};

/// Edges in memory and what is asked of them, as a run would have read both.
struct GivenNetwork {
  /// `edges` may hold loops and repeats.
  GivenNetwork(const GraphShape& shape, std::span<const WeightedEdge> edges,
               const SpannerRequest& request, const SpannerOptions& options,
               const NetworkFacts& facts);

  Settings settings;
  /// By link, its place among the edges.
  std::vector<std::size_t> positions;
  Graph links;
  LoadedGraph loaded;
};

struct FoundLinks {
  /// In the list of edges, in increasing order.
  std::vector<std::size_t> positions;
  /// Those that the list lacks: pairs of points, and existing links with routes of their own.
  std::vector<WeightedEdge> others{};
  /// Of the links that did not exist already: their cost, and that or their number.
  double cost = 0;
  double objective = 0;
  /// Set if the settings ask for one.
  std::optional<double> lower_bound{};
  bool weights_are_costs = false;
  /// Under a budget: the least that was found, and the objective at other stretches.
  double stretch = 1;
  std::vector<std::pair<double, double>> curve{};
};

/// The same where `edges` may hold loops and repeats.
FoundLinks find_multigraph_spanner(const GraphShape& shape, std::span<const WeightedEdge> edges,
                                   const SpannerRequest& request, const SpannerOptions& options,
                                   const NetworkFacts& facts = {}, Progress* progress = nullptr);

/// Whether the algorithm can do without a list of the pairs of a set of points.
bool takes_unlisted_pairs(const SpannerRequest& request, const SpannerOptions& options);

}  // namespace detail
}  // namespace lockstep
