#include "lockstep/algorithms/spanners/refine/tile_search.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/algorithms/spanners/refine/refinement.hpp"
#include "lockstep/algorithms/spanners/refine/repair.hpp"
#include "lockstep/algorithms/spanners/refine/tile_job.hpp"
#include "lockstep/algorithms/spanners/refine/tile_plan.hpp"

namespace lockstep::detail {
namespace {

/// What all nodes know.
struct TileSearch : TilePlan {
  SpannerRequest request;
  bool has_start;
  /// Whether centres cannot tell the edges' prices from their weights.
  bool tells_prices;
  ClusterTask task;
};

struct Tiled {
  KeptEdges repaired;
  KeptEdges kept;
  /// In the first tiling.
  VertexId centre = 0;
};

/// A start that takes no round. Neighbours share many of their highest-ranking neighbours, so the
/// edges to those make many short paths.
void keep_stars(const Neighbourhood& neighbourhood, const TileSearch& search, KeptEdges& start) {
  std::vector<Port> ports;
  for (std::uint32_t port = 0; port < neighbourhood.ids.size(); ++port) ports.push_back(Port{port});
  std::ranges::sort(ports, [&](Port one, Port other) {
    return search.tilings.outranks(0, neighbourhood.ids[raw(one)], neighbourhood.ids[raw(other)]);
  });
  ports.resize(std::min<Round>(ports.size(), 2 * (Round{search.request.faults} + 1)));
  for (const Port port : ports) start.keep(port);
}

double price_of(const Node& node, IncidentEdge edge, const OwnTerms& terms, bool by_cost) {
  if (terms.existing.has(edge)) return 0;
  if (!by_cost) return 1;
  return terms.cost ? terms.cost(edge) : node.weight(edge.port, edge.arc);
}

KeptEdges edges_unless_marked(std::uint8_t mark, const Neighbourhood& neighbourhood,
                              const EdgeMarks& marks) {
  KeptEdges kept;
  for (std::size_t edge = 0; edge < marks.size(); ++edge) {
    if (marks[edge] != mark) kept.keep(neighbourhood.edges[edge]);
  }
  return kept;
}

/// One round. The paths that a repair counts on stay within one hop of a dropped edge's ends, so
/// the edges of any other vertex can stay open.
Protocol<> settle_near_dropped_edges(Node& node, EdgeMarks& marks) {
  const auto dropped = static_cast<std::uint64_t>(std::ranges::count(marks, 0));
  node.describe_messages("dropped:number");
  if (dropped > 0) node.broadcast(ByteWriter().number(dropped));
  co_await next_round(node);
  if (dropped == 0 && node.inbox().empty()) co_return;
  for (std::uint8_t& mark : marks) mark |= settled_mark;
}

Protocol<Tiled> tile_search_at_node(Node& node, const TileSearch& search, OwnTerms terms) {
  Tiled result;
  node.begin_phase("neighbours");
  Neighbourhood neighbourhood = co_await learn_neighbourhood(node);
  if (search.repairs && !search.has_start) keep_stars(neighbourhood, search, terms.start);
  EdgeMarks marks;
  for (const IncidentEdge& edge : neighbourhood.edges) {
    marks.push_back(terms.start.has(edge) || terms.existing.has(edge) ? chosen_mark : 0);
    if (search.tells_prices)
      neighbourhood.costs.push_back(price_of(node, edge, terms, search.request.minimises_cost()));
  }

  if (search.repairs) {
    node.begin_phase("repair");
    co_await repair_by_neighbours(node, neighbourhood, search.request, marks);
    result.repaired = result.kept = edges_unless_marked(0, neighbourhood, marks);
    result.kept.show(node);
    if (search.tilings.count == 0) co_return result;
    co_await settle_near_dropped_edges(node, marks);
  }

  node.begin_phase("tiles");
  const std::vector<Membership> tiles = co_await lay_tilings(node, neighbourhood, search.tilings);
  result.centre = tiles.front().centre;
  for (std::size_t pass = 0; pass < tiles.size(); ++pass) {
    node.show_iteration(pass + 1, "pass");
    const ClusterAnswer answer = co_await solve_at_centre(
        node, neighbourhood, search.task, tiles[pass], search.tilings.radius, marks);
    take_marks(answer, marks);
    result.kept = edges_unless_marked(settled_mark, neighbourhood, marks);
    result.kept.show(node);
  }
  co_return result;
}

}  // namespace

void search_in_tiles(Experiment& experiment, bool has_start) {
  const TilePlan plan = derive_tile_plan(experiment, has_start);
  const SpannerRequest request = request_of(experiment);
  const std::uint32_t passes = plan.tilings.count;
  const double effort = passes == 0 ? 0 : experiment.settings().real("effort") / passes;
  const TileSearch search{plan, request, has_start,
                          experiment.terms().has_costs() || experiment.terms().existing(),
                          tile_task(experiment.shape(), request, effort, experiment.seed())};
  experiment.note(passes == 0 ? "the budget leaves rounds for a repair, but none for a search"
                              : fmt::format("searching tiles of radius {} in {} pass(es)",
                                            plan.tilings.radius, passes));

  std::vector<KeptEdges> start(experiment.graph().local_count());
  if (has_start) {
    report_size(experiment, refinement_stages[0]);
    start = experiment.kept_edges();
  }
  std::vector<Tiled> nodes = experiment.simulation().run_protocol([&](Node& node) {
    return tile_search_at_node(node, search, own_terms(experiment, node, start));
  });
  // An algorithm that built the start may have reported clusters of its own.
  if (!has_start && passes > 0) experiment.report_clusters(nodes, &Tiled::centre);
  if (has_start && plan.repairs) {
    std::ranges::transform(nodes, start.begin(),
                           [](Tiled& node) { return std::move(node.repaired); });
    experiment.set_subgraph(std::move(start));
    report_size(experiment, refinement_stages[1]);
  }
  experiment.set_subgraph(take_kept_edges(std::move(nodes)));
  experiment.mark_final();
}

}  // namespace lockstep::detail
