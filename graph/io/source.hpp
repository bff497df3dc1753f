#pragma once

#include <cstdint>
#include <string>

namespace lockstep {

/// `directed` turns each edge of an undirected format into two arcs, and takes the lines of an
/// edge list as the arcs they spell.
enum class Direction { as_given, directed, undirected };

enum class LengthsFrom { none, euclidean, great_circle };

/// What edges with the same ends are. `detect` takes each for a link of its own, except where a
/// file lists every link from both its ends. `unsaid` merges them, and edge faults are then
/// refused.
enum class ParallelLinks { unsaid, merge, detect, keep };
/// Whether a table's first row, below any title, names its columns.
enum class Header { unstated, present, absent };

/// What becomes of names in a table that look alike, as "Bern" and "bern" do: they are refused,
/// kept apart, or made one vertex. `exact` also takes NA and the like for names.
enum class Spelling { checked, exact, loose };

/// What a 0 off the diagonal of a matrix stands for.
enum class MatrixZero { unstated, no_edge, length };

/// Where a graph comes from, and how to read it.
struct GraphSource {
  std::string spec{};  ///< A file, "-" for standard input, or a generator such as "path:n=9".
  std::string format = "auto";
  Direction direction = Direction::as_given;
  bool unweighted = false;
  std::string weight_key{};  ///< The attribute or column with the weights; empty for the usual.
  /// The columns with the ends of the edges, by name or by number from 1; empty to have them found.
  std::string source_key{};
  std::string target_key{};
  std::string name_key{};       ///< The attribute that names the vertices; empty for their ids.
  bool may_be_empty = false;    ///< Whether a file with nothing in it is a graph, and not an error.
  bool keep_attributes = true;  ///< False saves their time and memory.
  /// Gives each edge the distance between its ends as its weight.
  LengthsFrom lengths_from = LengthsFrom::none;
  /// For points: how many of the nearest each is joined to. 0 is all.
  std::uint32_t neighbours = 0;
  /// A column or attribute to keep under this name, which is not to be guessed to be the weight.
  std::string cost_key{};
  ParallelLinks parallel_links = ParallelLinks::unsaid;
  /// Whether many points may come as Attributes::points, in place of an edge for each pair.
  bool may_leave_pairs_unlisted = false;
  /// In place of `neighbours` where that is 0 and the points are many, as before format 3.
  std::uint32_t neighbours_if_many = 0;
  std::string encoding{};      ///< A name that iconv knows; empty for UTF-8.
  std::string vertex_table{};  ///< A file with a row of attributes for each vertex.
  /// The columns or attributes with the coordinates; empty to have them found.
  std::string x_key{};
  std::string y_key{};
  Header header = Header::unstated;
  char decimal_mark = 0;  ///< '.' or ','; 0 to have the numbers show it.
  Spelling spelling = Spelling::checked;
  MatrixZero matrix_zero = MatrixZero::unstated;
  /// Leaves out, with a warning, an edge that lacks an end or a length, and a vertex that lacks the
  /// place that its edges' lengths need. Otherwise these are errors.
  bool drop_incomplete = false;
  bool keep_lines = false;  ///< Whether to fill GraphHeader::edge_lines.
  /// Whether a file without weights gets the distances between its places.
  bool needs_lengths = false;

  bool keeps_parallel_links() const {
    return parallel_links == ParallelLinks::detect || parallel_links == ParallelLinks::keep;
  }
};

}  // namespace lockstep
