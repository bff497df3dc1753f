#pragma once

#include <string>

namespace lockstep {

/// `directed` turns each edge of an undirected format into two arcs, and takes the lines of an
/// edge list as the arcs they spell.
enum class Direction { as_given, directed, undirected };

/// Where a graph comes from, and how to read it.
struct GraphSource {
  std::string spec{};  ///< A file, or a generator such as "grid:rows=3,cols=4".
  std::string format = "auto";
  Direction direction = Direction::as_given;
  bool unweighted = false;
  std::string weight_key{};  ///< The attribute or column with the weights; empty for the usual.
};

}  // namespace lockstep
