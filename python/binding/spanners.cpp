// Spanners of graphs whose vertices are numbered. All of it is this process's own work.
#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/algorithms/spanners/problem/link_terms.hpp"
#include "lockstep/python/binding/call.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::python::detail {
namespace {

/// A lockstep._graphs.Numbered.
struct NumberedGraph {
  explicit NumberedGraph(const py::object& graph)
      : shape{graph.attr("vertices").cast<VertexId>(), graph.attr("directed").cast<bool>(),
              !graph.attr("weights").is_none()} {
    const auto weights = graph.attr("weights").cast<std::optional<std::vector<double>>>();
    for (const auto& [source, target] :
         graph.attr("edges").cast<std::vector<std::pair<VertexId, VertexId>>>()) {
      edges.push_back({source, target, weights ? weights->at(edges.size()) : 1});
    }
  }

  GraphShape shape;
  std::vector<WeightedEdge> edges;
};

/// From a lockstep._spanners.Request.
SpannerRequest request_of(const py::object& given) {
  using Weights = SpannerRequest::Weights;
  using Objective = SpannerRequest::Objective;
  const auto is = [&](const char* name, const char* value) {
    return py::getattr(given, name).equal(py::cast(value));
  };
  const SpannerRequest request{given.attr("stretch").cast<double>(),
                               given.attr("faults").cast<std::uint32_t>(),
                               is("fault_kind", "edge") ? FaultKind::edge : FaultKind::vertex,
                               is("weights_are", "costs")     ? Weights::costs
                               : is("weights_are", "lengths") ? Weights::lengths
                                                              : Weights::unsaid,
                               is("minimise", "cost")    ? Objective::cost
                               : is("minimise", "edges") ? Objective::edges
                                                         : Objective::by_weights};
  request.validate();
  return request;
}

py::tuple find(const py::object& graph, const py::object& asked, std::string algorithm,
               std::int64_t seed, const std::vector<std::pair<std::string, std::string>>& settings,
               std::vector<double> costs, std::vector<bool> keep, std::string weight_name) {
  const NumberedGraph numbered(graph);
  const SpannerRequest request = request_of(asked);
  const SpannerOptions options{std::move(algorithm),
                               seed,
                               {settings.begin(), settings.end()},
                               std::move(costs),
                               std::move(keep)};
  std::vector<std::size_t> positions;
  lockstep::detail::Progress progress(is_on_terminal());
  lockstep::detail::SpannerWatch watch{&progress, std::move(weight_name)};
  call_without_gil([&] {
    positions = find_multigraph_spanner(numbered.shape, numbered.edges, request, options, &watch);
  });
  return py::make_tuple(positions, watch.lower_bound, watch.is_in_hops);
}

using SpannerRow = std::tuple<VertexId, VertexId, std::optional<double>>;

py::object ends_or_none(const std::optional<Edge>& edge) {
  return edge ? py::object(py::make_tuple(edge->source, edge->target)) : py::none();
}

/// Gives the ends of a row that the graph lacks, those of one whose length is needed, the witness,
/// and the number of unchecked edges.
py::tuple verify(const py::object& graph, const std::vector<SpannerRow>& spanner,
                 const py::object& asked, std::uint64_t budget) {
  NumberedGraph numbered(graph);
  const SpannerRequest request = request_of(asked);
  lockstep::detail::LinkMatch match;
  Verdict verdict;
  call_without_gil([&] {
    experiments::Links links{Graph(numbered.shape, {})};
    const Graph given = Graph::with_parallel_edges(numbered.shape, std::move(numbered.edges));
    links.add({given.edges().begin(), given.edges().end()});
    std::vector<ListedEdge> rows;
    for (const auto& [source, target, length] : spanner) {
      if (source != target) rows.push_back({{source, target}, length});
    }
    match = lockstep::detail::match_spanner_rows(links, std::move(rows));
    if (!match.strays.empty() || match.length_in_doubt) return;
    lockstep::detail::Progress progress(is_on_terminal());
    verdict = verify_spanner(links.graph, match.links, request,
                             {.budget = budget, .progress = &progress});
  });
  py::object found = py::none();
  if (const auto& witness = verdict.witness) {
    py::list failed_edges;
    for (const Edge edge : witness->failed_edges)
      failed_edges.append(py::make_tuple(edge.source, edge.target));
    found = py::make_tuple(py::make_tuple(witness->edge.source, witness->edge.target),
                           witness->failed_vertices, failed_edges, witness->graph_distance,
                           witness->spanner_distance);
  }
  const auto stray = match.strays.empty() ? std::nullopt : std::optional(match.strays.front().ends);
  return py::make_tuple(ends_or_none(stray), ends_or_none(match.length_in_doubt), found,
                        verdict.unchecked_edges);
}

}  // namespace

void define_spanners(py::module_& module) {
  module.def("find_spanner", find);
  module.def("verify_spanner", verify);
}

}  // namespace lockstep::python::detail
