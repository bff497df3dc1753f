// What a file says of its graph, vertices and edges besides their names, ends and weights.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/graph.hpp"

namespace lockstep {

enum class AttributeType : std::uint8_t { boolean, integer, real, text };

/// The values of one attribute, by row, as text: "true" or "false", an integer of 64 bits, a
/// decimal number (also "nan" or "inf"), or any UTF-8. A row without a value takes no space.
class AttributeColumn {
 public:
  using Row = std::uint32_t;

  /// `fallback` is the value of rows that have none of their own.
  AttributeColumn(std::string name, AttributeType type,
                  std::optional<std::string> fallback = std::nullopt);

  /// Throws std::invalid_argument unless rows increase and the value is of the column's type.
  void append(Row row, std::string_view value);

  const std::string& name() const { return name_; }
  AttributeType type() const { return type_; }
  const std::optional<std::string>& fallback() const { return fallback_; }
  /// The rows that have a value of their own, in order.
  const std::vector<Row>& rows() const { return rows_; }

  std::optional<std::string_view> own_value(Row row) const;
  /// The row's own value, or else the fallback.
  std::optional<std::string_view> value(Row row) const;
  /// The value, if it reads as a finite number. Text may: some tools write everything as text.
  std::optional<double> number(Row row) const;

  friend bool operator==(const AttributeColumn&, const AttributeColumn&) = default;

 private:
  std::string name_;
  AttributeType type_;
  std::optional<std::string> fallback_;
  std::vector<Row> rows_;
  std::vector<std::size_t> value_ends_;
  std::string values_;
};

/// Points of which every two are joined by an edge.
struct PointSet {
  /// "euclidean", "great-circle", or one of TSPLIB's.
  std::string metric;
  std::vector<std::array<double, 3>> places;
  friend bool operator==(const PointSet&, const PointSet&) = default;
};

struct Attributes {
  static constexpr AttributeColumn::Row no_row = ~AttributeColumn::Row{0};

  std::vector<AttributeColumn> graph{};     ///< Their one row is 0.
  std::vector<AttributeColumn> vertices{};  ///< A row is a VertexId.
  std::vector<AttributeColumn> edges{};     ///< A row is a place in `edge_ends`.
  /// Sorted, and empty if `edges` is. Of merged repeats, the values are those of the edge kept.
  /// Parallel links have a row each, from the lightest up.
  std::vector<Edge> edge_ends{};
  bool directed = false;  ///< If not, each source in `edge_ends` is below its target.

  /// What the file called its weights, if anything. They are in the graph, and not among `edges`.
  std::string weight_name{};
  AttributeType weight_type = AttributeType::real;

  /// Whether the weights are distances between places.
  bool weights_are_measured = false;

  /// Sorted: the links that run beside an edge of the simple graph, which is the lightest of them.
  std::vector<WeightedEdge> parallel_links{};
  /// Set if rows in opposite directions join these ends, and may be one link as well as two.
  std::optional<Edge> doubtful_links{};
  /// Set if the graph is these points, and none of its edges is listed.
  std::optional<PointSet> points{};

  bool empty() const {
    return graph.empty() && vertices.empty() && edges.empty() && parallel_links.empty() &&
           !weights_are_measured;
  }

  /// `no_row`, for which every column gives its fallback, if there is no such edge.
  AttributeColumn::Row edge_row(VertexId source, VertexId target) const;
  /// The same for one of the edges of `links`, which may run beside others.
  AttributeColumn::Row link_row(const Graph& links, EdgeIndex link) const;
  /// The graph that these are the attributes of, with its parallel links.
  Graph with_parallel_links(const Graph& simple) const;

  /// Bytes that are the same on every machine, and for equal attributes.
  std::string serialize() const;
  /// Throws InputError on bytes that `serialize` cannot have made.
  static Attributes deserialize(std::string_view bytes);

  friend bool operator==(const Attributes&, const Attributes&) = default;
};

/// The column of exactly this name, or else the first that differs only in case; or null.
const AttributeColumn* find_attribute(const std::vector<AttributeColumn>& columns,
                                      std::string_view name);

namespace detail {

/// Whether a column of this type may hold this text.
bool is_of_type(std::string_view value, AttributeType type);

}  // namespace detail
}  // namespace lockstep
