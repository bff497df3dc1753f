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

/// For a caller that wants more than the edges.
struct SpannerWatch {
  Progress* progress = nullptr;
  /// What the user calls the weights, if anything.
  std::string weight_name{};
  /// Set if the settings ask for one.
  std::optional<double> lower_bound{};
  /// Set to whether the weights were taken as costs.
  bool is_in_hops = false;
};

/// The same where `edges` may hold loops and repeats. Gives positions in it, in increasing order.
std::vector<std::size_t> find_multigraph_spanner(const GraphShape& shape,
                                                 std::span<const WeightedEdge> edges,
                                                 const SpannerRequest& request,
                                                 const SpannerOptions& options,
                                                 SpannerWatch* watch = nullptr);

}  // namespace detail
}  // namespace lockstep
