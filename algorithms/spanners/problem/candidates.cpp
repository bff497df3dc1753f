#include "lockstep/algorithms/spanners/problem/candidates.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/points/places.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::detail {
namespace {

constexpr VertexId most_candidate_vertices = 2000;
/// If every link is this many times its straight line, the lengths are in another unit.
constexpr double most_times_straight = 5;

void refuse_unsuited_to_candidates(const LoadedGraph& loaded, const Settings& settings) {
  const VertexId vertices = loaded.names.size();
  const auto refuse = [](std::string_view why) {
    throw InputError(fmt::format("candidates=all {}", why));
  };
  if (settings.flag("unweighted") || settings.text_or_empty("weights_are") == "costs")
    refuse("measures links by their lengths; leave out unweighted and weights_are");
  if (!settings.text("cost_key").empty())
    refuse(
        "knows no price of a new link but its length; in place of cost_key, use --set "
        "minimise=cost");
  const std::uint64_t pairs = pairs_among(vertices) * (loaded.shard.shape().directed ? 2 : 1);
  if (loaded.attributes.points || settings.count("neighbours") != 0 ||
      loaded.shard.edge_count() == pairs) {
    refuse(
        "adds to a network's own links, but here any two vertices may be linked already; leave "
        "it out, and name the links that exist with keep");
  }
  if (vertices > most_candidate_vertices) {
    refuse(
        fmt::format("takes at most {} vertices; give a table of the places as the graph, and the "
                    "links as keep",
                    fmt::group_digits(most_candidate_vertices)));
  }
}

/// Single links may be a little short, as coordinates are often those of a town's centre.
void refuse_other_unit(const Graph& own, const Places& places, const Coordinates& coordinates,
                       LengthsFrom measure) {
  double length = 0;
  double straight = 0;
  for (const auto& [source, target, weight] : own.edges()) {
    if (!coordinates.points[source] || !coordinates.points[target]) continue;
    length += weight;
    straight += places.distance(source, target);
  }
  if (length >= least_share_of_straight * straight && length <= most_times_straight * straight)
    return;
  const bool is_on_earth = measure == LengthsFrom::great_circle;
  throw InputError(fmt::format(
      "candidates=all: the links are {:.6g} long in all, and straight lines between their ends "
      "{:.6g}{}, so the units differ; correct the lengths, or replace them by straight lines with "
      "--set lengths_from={}",
      length, straight, is_on_earth ? " km" : "", is_on_earth ? "great-circle" : "euclidean"));
}

}  // namespace

LengthsFrom measure_of_candidates(VertexId vertices, const Attributes& attributes,
                                  const Settings& settings) {
  if (!vertex_coordinates(vertices, attributes)) {
    throw InputError(
        "candidates=all needs the vertices' coordinates; vertex_table names a file that has them, "
        "and x_key and "
        "y_key the attributes that hold them");
  }
  const std::string& said = settings.text("lengths_from");
  if (said != "none")
    return said == "euclidean" ? LengthsFrom::euclidean : LengthsFrom::great_circle;
  return natural_measure(vertices, attributes);
}

void add_candidates(const LoadedGraph& loaded, const Settings& settings,
                    experiments::Links& links) {
  refuse_unsuited_to_candidates(loaded, settings);
  const Graph& own = links.graph;
  const GraphSource source{
      .spec = "candidates=all",
      .lengths_from = measure_of_candidates(own.vertex_count(), loaded.attributes, settings)};
  if (!own.weighted())
    throw InputError(
        "candidates=all needs the links' lengths; leave out --unweighted in the run that made "
        "them");
  const Places places(source, loaded.names, loaded.attributes);
  const Coordinates coordinates = vertex_coordinates(own.vertex_count(), loaded.attributes).value();
  refuse_other_unit(own, places, coordinates, source.lengths_from);

  std::vector<WeightedEdge> straight;
  for (VertexId one = 0; one < own.vertex_count(); ++one) {
    for (VertexId other = own.directed() ? 0 : one; other < own.vertex_count(); ++other) {
      if (other == one || !coordinates.points[one] || !coordinates.points[other]) continue;
      const double length = places.distance(one, other);
      const auto [first, end] = own.edges_between(one, other);
      if (first == end ||
          (own.edge(first).weight > length && !are_alike(own.edge(first).weight, length)))
        straight.push_back({one, other, length});
    }
  }
  links.existing = links.chosen = EdgeSet(own.edge_count(), true);
  links.count += straight.size();
  links.add(straight);
}

}  // namespace lockstep::detail
