#pragma once

#include <cstdint>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/edge_batcher.hpp"
#include "lockstep/graph/io/input/attribute_collector.hpp"
#include "lockstep/graph/io/input/name_table.hpp"
#include "lockstep/graph/io/input/number_reader.hpp"
#include "lockstep/graph/io/input/opposite_rows.hpp"
#include "lockstep/graph/io/input/parallel_rows.hpp"
#include "lockstep/graph/io/read.hpp"
#include "lockstep/graph/io/streams/text_reader.hpp"

namespace lockstep::detail {

/// A file being read. A format's parser takes text from it and gives it vertices and edges; what
/// is the same for all formats (names, weights, direction, limits, the user's flags) happens here.
class GraphInput : public TextReader {
 public:
  GraphInput(const GraphSource& source, const EdgeSink& sink);

  const GraphSource& source() const { return source_; }
  void warn_at(std::uint64_t line, std::string_view message);
  void warn(std::string_view message) { warn_at(line(), message); }

  [[noreturn]] void refuse_second_graph() const {
    fail("another graph begins here; save the one that you mean in a file of its own");
  }

  /// For something incomplete: refuses the file, unless the user has asked to leave such things
  /// out.
  void drop_or_refuse(std::uint64_t line, std::string_view lack, std::string_view remedy);

  /// A whole number. `what` names it in the message if it is not one.
  std::uint64_t count(std::string_view text, std::string_view what) const;

  // A format either names its vertices ...
  VertexId named_vertex(std::string_view name);
  VertexId named_vertex(std::uint64_t number) { return within_limit(names_.id_of_number(number)); }
  bool has_vertex(std::string_view name) { return names_.contains(name); }
  VertexId named_vertex_count() const { return names_.size(); }

  /// Says that people may have typed the names, so that those that look alike are in doubt.
  void doubt_names(bool rows_are_unlabelled) {
    doubts_names_ = true;
    doubts_rows_ = rows_are_unlabelled;
  }

  // ... or declares how many there are, and numbers them from 1.
  VertexId declare_vertices(std::string_view text);
  VertexId declare_vertices(std::uint64_t vertices, std::uint64_t first_name);
  VertexId numbered_vertex(std::string_view text) const;

  /// The vertex of this name under either scheme, if the file has had it.
  std::optional<VertexId> find_vertex(std::string_view name);
  bool has_declared_vertices() const { return declared_vertices_.has_value(); }

  /// Reads a weight, which makes the graph weighted. Gives 1 if the user asked for no weights.
  double weight(std::string_view text);
  double weight(double value);
  NumberReader& numbers() { return numbers_; }
  void declare_weighted() { header_.shape.weighted = !source_.unweighted; }
  /// Says that the weights are distances. With `points`, no edge is listed.
  void declare_measured(std::optional<PointSet> points = std::nullopt) {
    header_.attributes.weights_are_measured = !source_.unweighted;
    header_.attributes.points = std::move(points);
  }
  /// For formats whose weights have no name to choose them by.
  void refuse_weight_key(std::string_view format) const;

  /// Says that the file holds arcs. Must come before any `add_edge`.
  void declare_directed();
  bool directed() const { return header_.shape.directed; }
  /// Says that the format does not tell edges from arcs.
  void leave_direction_open() {
    states_direction_ = false;
    direction_is_open_ = source_.direction == Direction::as_given;
  }
  /// For a sign that such a file holds arcs: refuses it, unless the user has said which they are.
  void require_direction(std::uint64_t line, std::string_view sign) const;

  void add_arc(VertexId source, VertexId target, double weight) {
    ++edges_;
    if (direction_is_open_ && header_.shape.weighted) open_rows_.add({source, target, weight});
    if (source_.keep_lines) header_.edge_lines.push_back(line());
    batcher_.add(source, target, weight);
    if (source_.keeps_parallel_links() && source != target && edge_attributes_.empty())
      bare_rows_.push_back({{source, target, weight}});
  }

  /// An edge that the file says is undirected: in a directed graph, two arcs.
  void add_edge(VertexId source, VertexId target, double weight) {
    add_arc(source, target, weight);
    if (directed() && source != target) add_arc(target, source, weight);
  }

  /// Refuses a body with fewer items than its header promised, and warns of one with more.
  void check_count(std::uint64_t declared, std::uint64_t found, std::string_view items);

  /// Refuses a file with nothing in it, unless the source allows one.
  void refuse_if_empty() const;

  void describe_columns(std::string columns) { header_.columns = std::move(columns); }
  /// Says that the file names its vertices by an attribute, which is then no attribute of theirs.
  void declare_name_key(std::string key) { own_name_key_ = std::move(key); }

  /// Says which attributes of the vertices are their coordinates.
  void name_axes(std::string_view x, std::string_view y);
  void set_graph_attribute(const Attribute& attribute);
  void set_vertex_attribute(VertexId vertex, const Attribute& attribute);
  void set_vertex_fallback(const Attribute& attribute);

  // An edge's attributes are filed under a row, which `place_edge_row` then gives its ends.
  using Row = AttributeCollector::Row;
  void set_edge_attribute(Row row, std::string_view key, std::string_view value,
                          std::optional<AttributeType> type = std::nullopt);
  void set_edge_fallback(const Attribute& attribute);
  bool keeps_edge_attribute(std::string_view key) const;
  bool has_edge_attributes() const { return !edge_attributes_.empty(); }
  /// Needed for every edge, even one without attributes: it may be the repeat that is kept.
  void place_edge_row(Row row, const WeightedEdge& edge, bool is_arc);
  void name_weights(std::string_view name, AttributeType type);
  /// Puts a value that is held for later under the limit on expansion.
  void count_attribute(std::string_view value);

  GraphHeader finish(std::string_view format);

 private:
  bool keeps_vertex_attributes() const;
  std::vector<AttributeColumn> finish_vertex_attributes() const;
  void rename_vertices(std::string_view key);
  void finish_edge_rows();
  void finish_attributes();

  VertexId within_limit(VertexId id) const;
  std::string_view usual_spelling(std::string_view name);
  void check_names() const;
  void check_opposite_rows();

  const GraphSource& source_;
  EdgeBatcher batcher_;
  NameTable names_;
  std::optional<VertexId> declared_vertices_;
  std::uint64_t first_declared_name_ = 1;
  std::uint64_t declaration_line_ = 0;
  std::uint64_t edges_ = 0;
  NumberReader numbers_;
  std::map<std::string, std::string> spellings_;  // By the folded name, the first that was met.
  bool doubts_names_ = false;
  bool doubts_rows_ = false;
  bool states_direction_ = true;
  bool direction_is_open_ = false;  // Nor has the user stated it.
  OppositeRows open_rows_;          // With weights, while the direction is open.
  AttributeCollector graph_attributes_;
  AttributeCollector vertex_attributes_;
  AttributeCollector edge_attributes_;
  std::vector<PlacedRow> placed_rows_;
  /// In place of those while no edge has an attribute, if parallel links are wanted.
  std::vector<PlacedRow> bare_rows_;
  bool holds_arcs_ = false;
  Row edge_rows_ = 0;
  std::uint64_t attribute_bytes_ = 0;
  std::string own_name_key_;
  GraphHeader header_;
};

}  // namespace lockstep::detail
