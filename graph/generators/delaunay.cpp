// The Delaunay triangulation of uniform points, as the dual of Boost.Polygon's Voronoi diagram.
// That is exact for whole coordinates, so the points lie on a fine grid. An edge can depend on
// points far away, so every share builds the whole diagram.
#include <boost/polygon/voronoi.hpp>
#include <cmath>

#include "lockstep/graph/generators/family.hpp"

namespace lockstep::detail {
namespace {

constexpr double grid_lines = 0x1p30;

Coordinates points_on_grid(std::uint64_t count, std::uint64_t seed) {
  Coordinates places = random_points(count, seed);
  for (auto& point : places.points) {
    point = {std::floor(point.value().x * grid_lines) / grid_lines,
             std::floor(point.value().y * grid_lines) / grid_lines};
  }
  return places;
}

}  // namespace

Blueprint delaunay_graph(const Parameters& parameters) {
  const std::uint64_t vertices = parameters.integer("n", 1, 20'000'000);
  const std::uint64_t seed = parameters.seed();
  const auto places = [=] { return points_on_grid(vertices, seed); };
  const auto emit = [=](Share share, EdgeOutput& output) {
    boost::polygon::default_voronoi_builder builder;
    for (const auto& point : places().points) {
      builder.insert_point(static_cast<std::int32_t>(point.value().x * grid_lines),
                           static_cast<std::int32_t>(point.value().y * grid_lines));
    }
    boost::polygon::voronoi_diagram<double> diagram;
    builder.construct(&diagram);
    const std::uint64_t begin = share.begin(vertices);
    const std::uint64_t end = share.end(vertices);
    for (const auto& border : diagram.edges()) {
      const std::uint64_t one = border.cell()->source_index();
      const std::uint64_t other = border.twin()->cell()->source_index();
      if (one < other && begin <= one && one < end) output(one, other);
    }
  };
  return {.vertices = vertices,
          .edges = 3 * static_cast<double>(vertices),
          .emit = emit,
          .places = places};
}

}  // namespace lockstep::detail
