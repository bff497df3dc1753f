// Spanners of graphs whose vertices are numbered. All of it is this process's own work.
#include "lockstep/algorithms/calls/audit.hpp"
#include "lockstep/algorithms/calls/find_spanner.hpp"
#include "lockstep/algorithms/spanners/check/verify.hpp"
#include "lockstep/algorithms/spanners/problem/link_terms.hpp"
#include "lockstep/algorithms/spanners/problem/spanner.hpp"
#include "lockstep/algorithms/spanners/problem/verdict_words.hpp"
#include "lockstep/python/binding/call.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::python::detail {
namespace {

/// A lockstep._graphs.Numbered.
struct NumberedGraph {
  explicit NumberedGraph(const py::object& graph)
      : shape{graph.attr("vertices").cast<VertexId>(), graph.attr("directed").cast<bool>(),
              !graph.attr("weights").is_none()},
        attributes(graph.attr("attributes").cast<Attributes>()) {
    const auto weights = graph.attr("weights").cast<std::optional<std::vector<double>>>();
    for (const auto& [source, target] :
         graph.attr("edges").cast<std::vector<std::pair<VertexId, VertexId>>>()) {
      edges.push_back({source, target, weights ? weights->at(edges.size()) : 1});
    }
  }

  GraphShape shape;
  Attributes attributes;
  std::vector<WeightedEdge> edges;
};

/// From a lockstep._question.Request.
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

/// Two ends, and perhaps a length and a cost.
using Row = std::tuple<VertexId, VertexId, std::optional<double>, std::optional<double>>;

std::vector<ListedEdge> without_loops(const std::vector<Row>& rows) {
  std::vector<ListedEdge> listed;
  for (const auto& [source, target, length, cost] : rows) {
    if (source != target) listed.push_back({{source, target}, length, cost});
  }
  return listed;
}

using GivenSettings = std::vector<std::pair<std::string, std::string>>;
using lockstep::detail::FoundLinks;
using lockstep::detail::GivenNetwork;

FoundLinks find(const py::object& graph, const py::object& asked, std::string algorithm,
                std::int64_t seed, const GivenSettings& settings, std::vector<double> costs,
                std::vector<bool> keep, const std::vector<Row>& rows_to_keep) {
  const NumberedGraph numbered(graph);
  const SpannerRequest request = request_of(asked);
  const SpannerOptions options{std::move(algorithm),
                               seed,
                               {settings.begin(), settings.end()},
                               std::move(costs),
                               std::move(keep)};
  FoundLinks found;
  lockstep::detail::Progress progress(is_on_terminal());
  call_without_gil([&] {
    found = find_multigraph_spanner(numbered.shape, numbered.edges, request, options,
                                    {numbered.attributes, without_loops(rows_to_keep)}, &progress);
  });
  return found;
}

py::list others_of(const FoundLinks& found) {
  py::list others;
  for (const auto& [source, target, length] : found.others)
    others.append(py::make_tuple(source, target, length));
  return others;
}

py::object ends_or_none(const std::optional<Edge>& edge) {
  return edge ? py::object(py::make_tuple(edge->source, edge->target)) : py::none();
}

/// Gives the ends of a row that the graph lacks, those of one whose length is needed, the witness,
/// the number of unchecked edges, and why the spanner is not valid.
py::tuple verify(const py::object& graph, const py::object& asked, const GivenSettings& settings,
                 const std::vector<Row>& spanner) {
  const NumberedGraph numbered(graph);
  const SpannerRequest request = request_of(asked);
  lockstep::detail::LinkMatch match;
  Verdict verdict;
  std::string reason;
  call_without_gil([&] {
    const GivenNetwork given(numbered.shape, numbered.edges, request,
                             {.settings = {settings.begin(), settings.end()}},
                             {numbered.attributes});
    experiments::Links links = lockstep::detail::all_links(given.loaded, given.settings);
    const std::vector<ListedEdge> rows = without_loops(spanner);
    if (const auto& points = numbered.attributes.points)
      lockstep::detail::list_pairs(links, *points, rows);
    match = lockstep::detail::match_spanner_rows(links, rows);
    if (!match.strays.empty() || match.length_in_doubt) return;
    links.chosen = match.links;
    lockstep::detail::Progress progress(is_on_terminal());
    verdict = lockstep::detail::verify_chosen(given.loaded, links, given.settings, &progress);
    reason = lockstep::detail::check_from(verdict, given.loaded, given.settings).reason;
  });
  py::object found = py::none();
  if (const auto& witness = verdict.witness) {
    py::list failed_edges;
    for (const Edge edge : witness->failed_edges) failed_edges.append(ends_or_none(edge));
    found =
        py::make_tuple(ends_or_none(witness->edge), witness->failed_vertices, failed_edges,
                       witness->graph_distance, witness->spanner_distance, witness->failed_groups);
  }
  const auto stray = match.strays.empty() ? std::nullopt : std::optional(match.strays.front().ends);
  return py::make_tuple(ends_or_none(stray), ends_or_none(match.length_in_doubt), found,
                        verdict.unchecked_edges, reason);
}

std::string audit(const py::object& graph, const py::object& asked, const GivenSettings& settings,
                  std::vector<bool> network, const std::vector<Row>& rows_of_network) {
  const NumberedGraph numbered(graph);
  const SpannerRequest request = request_of(asked);
  std::string figures;
  call_without_gil([&] {
    const GivenNetwork given(
        numbered.shape, numbered.edges, request,
        {.settings = {settings.begin(), settings.end()}, .keep = std::move(network)},
        {numbered.attributes, without_loops(rows_of_network)});
    figures =
        experiments::to_json_text(lockstep::detail::audit_figures(given.loaded, given.settings));
  });
  return figures;
}

}  // namespace

void define_spanners(py::module_& module) {
  py::class_<FoundLinks>(module, "FoundLinks")
      .def_readonly("positions", &FoundLinks::positions)
      .def_property_readonly("others", others_of)
      .def_readonly("cost", &FoundLinks::cost)
      .def_readonly("objective", &FoundLinks::objective)
      .def_readonly("lower_bound", &FoundLinks::lower_bound)
      .def_readonly("weights_are_costs", &FoundLinks::weights_are_costs)
      .def_readonly("stretch", &FoundLinks::stretch)
      .def_readonly("curve", &FoundLinks::curve);
  module.def("find_spanner", find);
  module.def("verify_spanner", verify);
  module.def("audit", audit);
  module.def("takes_unlisted_pairs", [](const py::object& asked, std::string algorithm) {
    return lockstep::detail::takes_unlisted_pairs(request_of(asked), {std::move(algorithm)});
  });
}

}  // namespace lockstep::python::detail
