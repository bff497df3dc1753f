#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/graph/edge_batcher.hpp"
#include "lockstep/sim/io/name_table.hpp"
#include "lockstep/sim/io/read.hpp"
#include "lockstep/sim/io/text_reader.hpp"

namespace lockstep::detail {

/// A file being read. A format's parser takes text from it and gives it vertices and edges; what
/// is the same for all formats (names, weights, direction, limits, the user's flags) happens here.
class GraphInput : public TextReader {
 public:
  GraphInput(const GraphSource& source, const EdgeSink& sink);

  const GraphSource& source() const { return source_; }
  void warn_at(std::uint64_t line, std::string_view message);
  void warn(std::string_view message) { warn_at(line(), message); }

  /// A whole number. `what` names it in the message if it is not one.
  std::uint64_t count(std::string_view text, std::string_view what) const;

  // A format either names its vertices ...
  VertexId named_vertex(std::string_view name);
  VertexId named_vertex(std::uint64_t number) { return within_limit(names_.id_of_number(number)); }
  VertexId named_vertex_count() const { return names_.size(); }

  // ... or declares how many there are, and numbers them from 1.
  VertexId declare_vertices(std::string_view text);
  VertexId numbered_vertex(std::string_view text) const;

  /// Reads a weight, which makes the graph weighted. Gives 1 if the user asked for no weights.
  double weight(std::string_view text);
  /// Says that a value such as 1,234 is a fraction, as it is in a file with semicolons.
  void expect_decimal_comma() { comma_expected_ = true; }
  void declare_weighted() { header_.shape.weighted = !source_.unweighted; }
  /// For formats whose weights have no name to choose them by.
  void refuse_weight_key(std::string_view format) const;

  /// Says that the file holds arcs. Must come before any `add_edge`.
  void declare_directed();
  bool directed() const { return header_.shape.directed; }

  void add_arc(VertexId source, VertexId target, double weight) {
    ++edges_;
    batcher_.add(source, target, weight);
  }

  /// An edge that the file says is undirected: in a directed graph, two arcs.
  void add_edge(VertexId source, VertexId target, double weight) {
    add_arc(source, target, weight);
    if (directed() && source != target) add_arc(target, source, weight);
  }

  /// Refuses a body with fewer items than its header promised, and warns of one with more.
  void check_count(std::uint64_t declared, std::uint64_t found, std::string_view items);

  GraphHeader finish(std::string_view format);

 private:
  /// How one of the marks '.' and ',' has been used in weights.
  struct MarkUse {
    std::uint64_t first_line = 0;
    std::string first_text;
    bool surely_decimal = false;  // Some weight cannot be a whole number with grouped thousands.
  };

  VertexId within_limit(VertexId id) const;
  void note_decimal_mark(std::string_view text);
  void check_decimal_marks();

  const GraphSource& source_;
  EdgeBatcher batcher_;
  NameTable names_;
  std::optional<VertexId> declared_vertices_;
  std::uint64_t declaration_line_ = 0;
  std::uint64_t edges_ = 0;
  MarkUse point_;
  MarkUse comma_;
  bool comma_expected_ = false;
  GraphHeader header_;
};

}  // namespace lockstep::detail
