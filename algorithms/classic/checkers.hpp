#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "lockstep/algorithms/classic/output.hpp"
#include "lockstep/experiments/algorithm/problem.hpp"

namespace lockstep::problems {

/// What Algorithm::problem takes. Arguments name the outputs given to Experiment::report_vertices.
using Checker = std::shared_ptr<const experiments::Problem>;

enum class Palette : std::uint8_t {
  any,
  /// Whole numbers from 0 to the graph's largest degree.
  max_degree,
  /// Whole numbers from 0 to the vertex's own degree.
  degree
};

/// Every vertex has a colour, of any type, and no two neighbours share one.
Checker colouring(std::string colour = "colour", Palette palette = Palette::any);
/// The same with whole numbers from 0 to `colours` - 1.
Checker colouring(std::string colour, std::int64_t colours);

enum class Size : std::uint8_t { maximal, any };

/// The members are the vertices whose output is not 0.
Checker independent_set(std::string member = "in_set", Size size = Size::maximal);

/// Every vertex is a member or has a neighbour that is, whatever the directions.
Checker dominating_set(std::string member = "in_set");

/// `member` is an output of edges, not 0 at both ends of those in the forest.
Checker minimum_spanning_forest(std::string member = "in_tree");

/// `mate` is a vertex's partner, or nothing. It may also be an output of edges, not 0 at both ends
/// of those in the matching.
Checker matching(std::string mate = "mate", Size size = Size::maximal);

/// Hops along the arcs from the vertex that the setting names, or else the first; nothing where
/// there is no path.
Checker bfs(std::string distance = "distance", std::string source_setting = "source");

/// Where the paths from a cluster's members to its centre may run.
enum class Paths : std::uint8_t { anywhere, inside };

/// Every vertex names a centre that is within the setting's number of hops in the graph, or with no
/// such setting in its component. An output "padded" must say whether all neighbours share it.
Checker decomposition(std::string centre = "cluster", std::string radius_setting = "radius",
                      Paths paths = Paths::anywhere);

/// A checker of one's own. It runs on the root, and returns a witness in words if the output is
/// wrong.
Checker checked_by(std::string problem,
                   std::function<std::optional<std::string>(const Output&)> find_fault);

}  // namespace lockstep::problems
