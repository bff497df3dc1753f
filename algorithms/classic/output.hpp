#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/experiments/algorithm/result.hpp"
#include "lockstep/experiments/input/load_shard.hpp"
#include "lockstep/graph/io/labels.hpp"

namespace lockstep::problems {

/// A whole run's outputs in one place, for a checker. Vertices are numbered in the order of their
/// names, whatever IDs the nodes had. Those that have crashed are left out, with their edges, and
/// an output that names one has no value. Asking for an output that was not reported, or as the
/// wrong type, throws std::logic_error.
class Output {
 public:
  /// Collective, and complete on the root. The arguments must outlive it.
  Output(const LoadedGraph& graph, const experiments::Result& result);

  const Graph& graph() const { return graph_; }
  const Settings& settings() const { return settings_; }
  /// For a witness: with its label, if it has one. The report marks the vertices whose names were
  /// taken from here and stand in the witness.
  std::string name(VertexId vertex) const;
  /// The same without the label, as files have it.
  std::string plain_name(VertexId vertex) const;
  /// Those vertices, by their numbers in the whole graph.
  std::vector<VertexId> vertices_named_in(std::string witness) const;
  /// In increasing order, whatever the directions.
  const std::vector<VertexId>& neighbours(VertexId vertex) const { return neighbours_.at(vertex); }
  bool had_faults() const { return had_faults_; }
  bool has(std::string_view output) const;

  struct Columns {
    /// With a cell for each vertex.
    std::vector<VertexColumn> of_vertices;
    /// With a cell for each of each vertex's neighbours(), in their order.
    std::vector<VertexColumn> of_edges;
  };
  const Columns& outputs() const { return outputs_; }
  /// The IDs and the ports come first, and then the inputs.
  const Columns& told() const { return told_; }

  /// What the vertex's node was told.
  VertexId id(VertexId vertex) const;
  Port port(VertexId vertex, VertexId neighbour) const;
  /// As Node::input, except that a vertex is given by its number here.
  std::string input(std::string_view name, VertexId vertex,
                    std::optional<VertexId> neighbour = {}) const;

  /// With `neighbour`, what `vertex` said of the edge to it.
  std::optional<std::int64_t> number(std::string_view output, VertexId vertex,
                                     std::optional<VertexId> neighbour = {}) const;
  std::optional<double> real(std::string_view output, VertexId vertex,
                             std::optional<VertexId> neighbour = {}) const;
  std::optional<std::string> text(std::string_view output, VertexId vertex,
                                  std::optional<VertexId> neighbour = {}) const;

 private:
  template <class Cells>
  typename Cells::value_type cell(Cells VertexColumn::*cells, std::string_view output,
                                  VertexId vertex, std::optional<VertexId> neighbour) const;

  std::size_t index_of(VertexId vertex, std::optional<VertexId> neighbour) const;
  void renumber();

  Graph graph_;
  const VertexNames& names_;
  const Attributes& attributes_;
  const Settings& settings_;
  bool had_faults_;
  /// Their numbers in the whole graph.
  std::vector<VertexId> survivors_;
  std::vector<std::vector<VertexId>> neighbours_;
  /// Where each vertex's cells begin in an output of edges.
  std::vector<std::size_t> first_cells_;
  Columns outputs_;
  Columns told_;
  /// Each with its vertex's number in the whole graph.
  mutable std::set<std::pair<std::string, VertexId>> names_taken_;
};

}  // namespace lockstep::problems
