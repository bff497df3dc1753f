#include "lockstep/algorithms/sequential/bound/cut_bound.hpp"

#include "lockstep/algorithms/sequential/bound/path_cuts.hpp"
#include "lockstep/algorithms/sequential/bound/structure.hpp"
#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/lp/rows/branch_and_cut.hpp"
#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/job_progress.hpp"

namespace lockstep::detail {
namespace {

using lp::detail::Inequality;

/// The shares of the budget for finding detours, and for one round of cuts on them.
constexpr double finding_share = 0.2;
constexpr double round_share = 0.05;
constexpr double steps_an_arc = 6;
constexpr double steps_a_link = 150;
constexpr std::uint64_t most_arcs_a_demand = 40'000;
/// Each connection quota takes a pass over the vertices, so only so many parts can have one.
constexpr std::size_t most_connected_parts = 8;

/// Edges that no inequality ties to any others.
struct Tangle {
  std::vector<EdgeIndex> edges;
  std::vector<Quota> quotas;
  std::vector<Detours> demands;
};

/// Those of the demands with the fewest, as far as the budget goes: their cuts are the tightest.
std::vector<Detours> easiest_detours(const Network& network, const EdgeSet& settled,
                                     Certifier& by_settled, double budget) {
  const Graph& graph = network.graph;
  const PathRule rule = lenient_rule(network);
  std::vector<double> degrees(graph.vertex_count());
  for (const WeightedEdge& edge : graph.edges()) {
    ++degrees[edge.source];
    ++degrees[edge.target];
  }
  std::vector<std::pair<double, EdgeIndex>> order;
  for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
    const auto [source, target, weight] = graph.edge(edge);
    if (!settled[edge])
      order.emplace_back(rule.unit_lengths ? degrees[source] * degrees[target] : weight, edge);
  }
  std::ranges::sort(order);
  DetourFinder finder(graph, rule);
  std::vector<Detours> found;
  double links = 0;
  for (const auto& [size, edge] : order) {
    const auto arcs = static_cast<double>(finder.steps() + by_settled.steps());
    if (arcs * steps_an_arc > finding_share * budget ||
        links * steps_a_link > round_share * budget || ProgressSpan::must_end())
      break;
    if (by_settled.certify(edge, Certifier::hasty)) continue;
    std::optional<Detours> detours = finder.find(graph.edge(edge), edge, most_arcs_a_demand);
    if (!detours) continue;
    links += static_cast<double>(detours->links.size() + 4);
    found.push_back(std::move(*detours));
  }
  return found;
}

std::vector<Tangle> untangle(const EdgeSet& settled, std::vector<Quota> quotas,
                             std::vector<Detours> demands) {
  Groups groups(settled.size());
  for (const Quota& quota : quotas) {
    for (const EdgeIndex edge : quota.edges) groups.join(edge, quota.edges.front());
  }
  for (const Detours& detours : demands) {
    for (const Detours::Link& link : detours.links) {
      if (!settled[link.edge]) groups.join(link.edge, detours.demand);
    }
  }
  std::vector<Tangle> tangles;
  std::vector<EdgeIndex> places(settled.size(), no_edge);
  const auto tangle_of = [&](EdgeIndex edge) -> Tangle& {
    EdgeIndex& place = places[groups.leader(edge)];
    if (place == no_edge) {
      place = static_cast<EdgeIndex>(tangles.size());
      tangles.emplace_back();
    }
    return tangles[place];
  };
  for (Quota& quota : quotas) tangle_of(quota.edges.front()).quotas.push_back(std::move(quota));
  for (Detours& detours : demands) tangle_of(detours.demand).demands.push_back(std::move(detours));
  for (EdgeIndex edge = 0; edge < settled.size(); ++edge) {
    if (places[groups.leader(edge)] != no_edge) tangle_of(edge).edges.push_back(edge);
  }
  return tangles;
}

/// Finds violated inequalities, in one tangle after another.
class Separator {
 public:
  Separator(const Network& network, const EdgeSet& settled)
      : network_(network),
        settled_(settled),
        x_(settled.begin(), settled.end()),
        variables_(settled.size()),
        rounded_(network.graph, settled),
        certifier_(rounded_, network.request, lenient_rule(network)),
        cutter_(network.request, network.graph.directed(), x_) {}

  /// It sees the settled edges, until a tangle is entered.
  Certifier& certifier() { return certifier_; }

  void enter(const Tangle& tangle, bool with_connection) {
    // Nothing of the last one may linger, as how far its work went depends on the spanner.
    if (tangle_ != nullptr) take(std::vector<float>(tangle_->edges.size()));
    cutter_ = PathCutter(network_.request, network_.graph.directed(), x_);
    tangle_ = &tangle;
    for (std::uint32_t variable = 0; variable < tangle.edges.size(); ++variable)
      variables_[tangle.edges[variable]] = variable;
    others_.reset();
    if (!with_connection) return;
    const Graph& graph = network_.graph;
    Groups& others = others_.emplace(graph.vertex_count());
    for (EdgeIndex edge = 0; edge < graph.edge_count(); ++edge) {
      if (variables_[edge] >= tangle.edges.size() || tangle.edges[variables_[edge]] != edge) {
        others.join(graph.edge(edge).source, graph.edge(edge).target);
      }
    }
  }

  double separate(std::span<const float> x, std::vector<Inequality>& found) {
    const double before = steps();
    take(x);
    for (const Quota& quota : tangle_->quotas) offer(quota, no_edge, found);
    if (others_) {
      offer(connection_quota(network_.graph, tangle_->edges, *others_, x_), no_edge, found);
      own_steps_ += 100 * x.size() + 10 * std::size_t{network_.graph.vertex_count()};
    }
    for (const Detours& detours : tangle_->demands) {
      throw_if_cancelled();
      cut(detours, found);
    }
    return steps() - before;
  }

 private:
  double steps() const {
    return static_cast<double>(own_steps_ + cutter_.steps() + 2 * certifier_.steps());
  }

  void take(std::span<const float> x) {
    own_steps_ += 4 * x.size();
    for (std::size_t variable = 0; variable < x.size(); ++variable) {
      const EdgeIndex edge = tangle_->edges[variable];
      x_[edge] = x[variable];
      const bool is_in = x[variable] >= 0.5F;
      if (is_in != rounded_.contains(edge)) is_in ? rounded_.add(edge) : rounded_.remove(edge);
    }
  }

  void cut(const Detours& detours, std::vector<Inequality>& found) {
    using Last = PathCutter::Last;
    const auto attempt = [&](std::span<const Element> faults, Last last) {
      std::optional<PathCut> cut = cutter_.violated(detours, faults, last);
      return cut && offer({std::move(cut->edges), cut->need}, detours.demand, found);
    };
    if (network_.request.faults > 0 && !rounded_.contains(detours.demand) &&
        !certifier_.certify(detours.demand, Certifier::hasty) &&
        attempt(certifier_.witness(), Last::none)) {
      return;
    }
    for (const Last last : {Last::at_source, Last::at_target, Last::none}) {
      if (attempt({}, last)) return;
    }
  }

  /// The quota holds unless the edge `waiver` is kept. Returns whether x violates that.
  bool offer(const Quota& quota, EdgeIndex waiver, std::vector<Inequality>& found) {
    constexpr double least_lack = 0.01;
    // Single precision holds no larger whole numbers.
    constexpr std::uint32_t largest_need = 1U << 24;
    own_steps_ += 4 * quota.edges.size();
    Inequality row{{}, static_cast<float>(std::min(quota.need, largest_need))};
    double supply = 0;
    for (const EdgeIndex edge : quota.edges) {
      if (settled_[edge]) {
        --row.floor;
      } else {
        row.terms.push_back({variables_[edge], 1});
        supply += x_[edge];
      }
    }
    if (row.floor <= 0) return false;
    if (waiver != no_edge) {
      // A cut with too few edges leaves only the edge itself.
      if (static_cast<float>(row.terms.size()) < row.floor) {
        row = {{}, 1};
        supply = 0;
      }
      row.terms.push_back({variables_[waiver], row.floor});
      supply += row.floor * x_[waiver];
    }
    if (supply > row.floor - least_lack) return false;
    row.normalise();
    found.push_back(std::move(row));
    return true;
  }

  const Network& network_;
  const EdgeSet& settled_;
  /// By edge.
  std::vector<float> x_;
  std::vector<std::uint32_t> variables_;
  Subgraph rounded_;
  Certifier certifier_;
  PathCutter cutter_;
  const Tangle* tangle_ = nullptr;
  /// The vertices that edges outside the tangle connect.
  std::optional<Groups> others_;
  std::uint64_t own_steps_ = 0;
};

}  // namespace

CutBound bound_by_cuts(const Network& network, const EdgeSet& settled, const KnownSpanner& spanner,
                       CutBudget budget) {
  const auto open_edges =
      static_cast<std::size_t>(std::count(settled.begin(), settled.end(), false));
  const double cutting = budget.cutting * static_cast<double>(open_edges);
  Separator separator(network, settled);
  const std::vector<Tangle> tangles =
      untangle(settled, degree_quotas(network, settled),
               easiest_detours(network, settled, separator.certifier(), cutting));
  double tangled_edges = 0;
  for (const Tangle& tangle : tangles) tangled_edges += static_cast<double>(tangle.edges.size());
  ExactSum bound;
  EdgeSet proposal = settled;
  for (const Tangle& tangle : tangles) {
    for (const EdgeIndex edge : tangle.edges) proposal[edge] = spanner.edges()[edge];
  }
  double done = 0;
  for (const Tangle& tangle : tangles) {
    if (ProgressSpan::must_end()) break;
    const auto size = static_cast<double>(tangle.edges.size());
    const ProgressSpan span(done / tangled_edges, (done + size) / tangled_edges);
    done += size;
    separator.enter(tangle, size * most_connected_parts >= tangled_edges);
    lp::detail::CoverProgram program{
        .costs = {},
        .separate = [&](std::span<const float> x,
                        std::vector<Inequality>& found) { return separator.separate(x, found); },
        .cutting_work = cutting * size / tangled_edges,
        .branching_work = tangle.edges.size() <= most_branched_edges ? budget.branching * size : 0,
        .is_known = [&](std::size_t variable) { return spanner.edges()[tangle.edges[variable]]; }};
    for (const EdgeIndex edge : tangle.edges) program.costs.push_back(network.price(edge));
    const lp::detail::CoverBound found = bound_by_branch_and_cut(program);
    bound.add(found.bound);
    for (std::size_t variable = 0; variable < found.solution.size(); ++variable)
      proposal[tangle.edges[variable]] = found.solution[variable];
  }
  return {bound.value(), std::move(proposal)};
}

}  // namespace lockstep::detail
