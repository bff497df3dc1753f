#include "lockstep/algorithms/spanners/refine/link_design.hpp"

#include "lockstep/algorithms/sequential/certify/certifier.hpp"
#include "lockstep/algorithms/sequential/design.hpp"
#include "lockstep/algorithms/sequential/greedy/all_pairs.hpp"
#include "lockstep/algorithms/sequential/greedy/exact_greedy.hpp"
#include "lockstep/algorithms/sequential/point_design.hpp"
#include "lockstep/algorithms/spanners/problem/link_terms.hpp"
#include "lockstep/algorithms/spanners/problem/request_in_clusters.hpp"
#include "lockstep/algorithms/spanners/refine/design_job.hpp"
#include "lockstep/algorithms/toolkit/cluster_task.hpp"
#include "lockstep/graph/io/points/places.hpp"

namespace lockstep::detail {
namespace {

/// Makes `spanner` the chosen links, and lists those of its pairs that were not listed.
void choose_pairs(Links& links, const Graph& spanner) {
  std::vector<WeightedEdge> unlisted;
  std::ranges::set_difference(spanner.edges(), links.graph.edges(), std::back_inserter(unlisted));
  links.add(unlisted);
  links.chosen = edges_also_in(links.graph, spanner);
}

Bytes links_input(const Experiment& experiment, const Links& links, bool has_start) {
  const SpannerRequest request = request_of(experiment);
  const Graph& graph = links.graph;
  ByteWriter input;
  write_whole_request(request, input);
  input.plain(has_start);
  input.plain(experiment.settings().real("effort")).number(experiment.seed());
  input.number(graph.vertex_count()).plain(graph.directed()).plain(graph.weighted());
  input.blob(std::as_bytes(graph.edges())).blob(image_of(links.costs));
  for (EdgeIndex link = 0; link < graph.edge_count(); ++link)
    input.plain<bool>(links.existing[link]).plain<bool>(links.chosen[link]);
  if (const auto& points = experiment.loaded().attributes.points)
    input.text(points->metric).blob(image_of(points->places));
  return input.take();
}

/// Gives the indices of the chosen links, or for points the links themselves.
Bytes design_among_links(ByteView input, unsigned threads) {
  ByteReader reader(input);
  const SpannerRequest request = read_whole_request(reader);
  const auto has_start = reader.plain<bool>();
  const auto effort = reader.plain<double>();
  const std::uint64_t seed = reader.number();
  const GraphShape shape{reader.number<VertexId>(), reader.plain<bool>(), reader.plain<bool>()};
  Network network{Graph::with_parallel_edges(shape, array_from<WeightedEdge>(reader.blob())),
                  request,
                  array_from<double>(reader.blob()),
                  {}};
  const Graph& graph = network.graph;
  EdgeSet start;
  for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
    network.existing.push_back(reader.plain<bool>());
    start.push_back(reader.plain<bool>());
  }
  if (!reader.done()) {
    const PointSet points{std::string(reader.text()), array_from<Place>(reader.blob())};
    const Graph spanner =
        design_for_pairs(pair_lengths_of(points), request, graph.subgraph(network.existing),
                         graph.subgraph(start), effort, seed, threads);
    return copy_of(std::as_bytes(spanner.edges()));
  }
  const Design design = design_in_graph_of(
      shape.vertices, network, has_start ? std::optional(start) : std::nullopt, effort, seed);
  ByteWriter chosen;
  for (EdgeIndex link = 0; link < graph.edge_count(); ++link) {
    if (design.kept[link]) chosen.number(link);
  }
  return chosen.take();
}

const JobKind link_design_job("link-design", design_among_links, JobKind::Threads::many);

}  // namespace

void choose_links_greedily(Experiment& experiment, const SpannerRequest& request) {
  const unsigned threads = experiment.ranks().threads(experiment.settings().count("threads"));
  experiment.choose_on_root([&](Links& links) {
    if (const auto& points = experiment.loaded().attributes.points) {
      return choose_pairs(links, complete_all_pairs(pair_lengths_of(*points), request,
                                                    links.chosen_graph(), threads)
                                     .edges);
    }
    links.chosen =
        complete_by_length(network_of(links, request), links.existing, Certifier::exhaustive);
  });
}

void choose_links_of_spanner(Experiment& experiment) {
  const SpannerRequest request = request_of(experiment);
  const std::uint64_t spares = request.has_edge_faults() ? request.faults : 0;
  const Graph spanner = experiment.gather_subgraph();
  Links& links = experiment.links().value();
  for (const WeightedEdge& edge : spanner.edges()) {
    const auto [first, end] = links.graph.edges_between(edge.source, edge.target);
    for (EdgeIndex link = first; link < end && link - first <= spares; ++link)
      links.chosen[link] = true;
  }
}

void design_links(Experiment& experiment, bool has_start) {
  experiment.begin_searching();
  const Bytes result = experiment.compute_on_root(
      link_design_job, links_input(experiment, experiment.links().value(), has_start));
  experiment.choose_on_root([&](Links& links) {
    if (links.has_unlisted_pairs) {
      return choose_pairs(
          links, Graph::with_parallel_edges(links.graph.shape(), array_from<WeightedEdge>(result)));
    }
    links.chosen.assign(links.chosen.size(), false);
    for (ByteReader reader(result); !reader.done();) links.chosen.at(reader.number()) = true;
  });
  experiment.mark_final();
}

}  // namespace lockstep::detail
