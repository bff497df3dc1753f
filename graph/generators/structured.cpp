// Families with a fixed structure.
#include <bit>

#include "lockstep/graph/generators/family.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/support/random.hpp"

namespace lockstep::detail {
namespace {

/// Vertices go row by row. A side of one or two has no edge left to wrap around with.
Blueprint lattice(std::uint64_t rows, std::uint64_t columns, bool wraps) {
  return by_vertex(rows * columns, std::min(rows, columns) == 1 ? 1 : 2,
                   [=](std::uint64_t vertex, EdgeOutput& output) {
                     const std::uint64_t row = vertex / columns;
                     const std::uint64_t column = vertex % columns;
                     if (column + 1 < columns) output(vertex, vertex + 1);
                     if (wraps && column == 0 && columns > 2) output(vertex + columns - 1, vertex);
                     if (row + 1 < rows) output(vertex, vertex + columns);
                     if (wraps && row == 0 && rows > 2)
                       output(vertex, vertex + (rows - 1) * columns);
                   });
}

Blueprint lattice(const Parameters& parameters, bool wraps) {
  const std::uint64_t rows = parameters.integer("rows", 1, max_vertices);
  const std::uint64_t columns = parameters.integer("cols", 1, max_vertices);
  Blueprint blueprint = lattice(rows, columns, wraps);
  blueprint.places = [=] {
    Coordinates all;
    for (std::uint64_t row = 0; row < rows; ++row) {
      for (std::uint64_t column = 0; column < columns; ++column) {
        all.points.emplace_back(
            Coordinates::Point{static_cast<double>(column), static_cast<double>(row)});
      }
    }
    return all;
  };
  return blueprint;
}

/// Joins a vertex to the half of its clique that follows it round a circle, so that all vertices
/// have the same work.
void emit_clique_edges(std::uint64_t vertex, std::uint64_t size, EdgeOutput& output) {
  const std::uint64_t place = vertex % size;
  const std::uint64_t steps = (place < size / 2 ? size : size - 1) / 2;
  for (std::uint64_t step = 1; step <= steps; ++step) {
    output(vertex, place + step < size ? vertex + step : vertex + step - size);
  }
}

/// With oriented=true, each edge is the arc that the family emits.
Blueprint orientable(const Parameters& parameters, Blueprint blueprint) {
  blueprint.emits_arcs = parameters.flag("oriented");
  if (blueprint.emits_arcs && parameters.flag("directed"))
    parameters.fail("give oriented for one arc of each edge, or directed for both");
  return blueprint;
}

}  // namespace

Blueprint path_graph(const Parameters& parameters) {
  return orientable(parameters, lattice(1, parameters.vertices(), false));
}
Blueprint cycle_graph(const Parameters& parameters) {
  return orientable(parameters, lattice(1, parameters.vertices(3), true));
}
Blueprint grid_graph(const Parameters& parameters) { return lattice(parameters, false); }
Blueprint torus_graph(const Parameters& parameters) { return lattice(parameters, true); }

Blueprint hypercube_graph(const Parameters& parameters) {
  const std::uint64_t vertices = std::uint64_t{1} << parameters.integer("dim", 0, 30);
  const double mean_edges = std::countr_zero(vertices) / 2.0;
  return by_vertex(vertices, mean_edges, [=](std::uint64_t vertex, EdgeOutput& output) {
    // Every edge has one end with an even number of ones, and those ends are evenly spread.
    if (std::popcount(vertex) % 2 != 0) return;
    for (std::uint64_t bit = 1; bit < vertices; bit *= 2) output(vertex, vertex ^ bit);
  });
}

Blueprint tree_graph(const Parameters& parameters) {
  const bool random = parameters.flag("random");
  if (random && parameters.has("arity")) parameters.fail("a random tree has no arity");
  const std::uint64_t arity = parameters.integer("arity", 1, max_vertices, 2);
  const std::uint64_t seed = parameters.seed();
  const auto join_parent = [=](std::uint64_t vertex, EdgeOutput& output) {
    if (vertex == 0) return;
    output(vertex,
           random ? RandomStream(seed, "tree", vertex).below(vertex) : (vertex - 1) / arity);
  };
  return orientable(parameters, by_vertex(parameters.vertices(), 1, join_parent));
}

Blueprint hub_and_leaves(const Parameters& parameters) {
  return by_vertex(parameters.vertices(), 1, [](std::uint64_t vertex, EdgeOutput& output) {
    if (vertex != 0) output(0, vertex);
  });
}

Blueprint complete_graph(const Parameters& parameters) {
  const std::uint64_t vertices = parameters.vertices();
  const double mean_edges = static_cast<double>(vertices - 1) / 2;
  return by_vertex(vertices, mean_edges, [=](std::uint64_t vertex, EdgeOutput& output) {
    emit_clique_edges(vertex, vertices, output);
  });
}

Blueprint ring_of_cliques(const Parameters& parameters) {
  const std::uint64_t size = parameters.integer("size", 2, max_vertices);
  if (parameters.has("n") && (parameters.has("cliques") || parameters.vertices() % size != 0)) {
    parameters.fail("give cliques, or an n that is a multiple of size");
  }
  const std::uint64_t cliques = parameters.has("n")
                                    ? parameters.vertices() / size
                                    : parameters.integer("cliques", 2, max_vertices);
  const double mean_edges = static_cast<double>(size - 1) / 2;
  return by_vertex(cliques * size, mean_edges, [=](std::uint64_t vertex, EdgeOutput& output) {
    emit_clique_edges(vertex, size, output);
    if (vertex % size == size - 1) output(vertex, (vertex + 1) % (cliques * size));
  });
}

// Dinitz and Krauthgamer, Section 3.2. Vertex 0 is u, vertex 1 is v, and the rest are the w_i.
Blueprint gap_gadget(const Parameters& parameters) {
  const std::uint64_t paths = parameters.integer("r", 0, max_vertices);
  const double cost = parameters.real("cost", 0, 1e15);
  Blueprint gadget = by_vertex(paths + 2, 2, [=](std::uint64_t vertex, EdgeOutput& output) {
    if (vertex == 0) output(0, 1, cost);
    if (vertex < 2) return;
    output(0, vertex);
    output(vertex, 1);
  });
  gadget.emits_arcs = true;
  gadget.emits_weights = true;
  return gadget;
}

}  // namespace lockstep::detail
