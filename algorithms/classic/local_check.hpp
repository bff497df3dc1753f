#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lockstep/experiments/algorithm/result.hpp"
#include "lockstep/experiments/input/load_shard.hpp"

namespace lockstep::detail {

using Label = std::optional<std::int64_t>;

/// An output of vertices by LocalIndex. A real number or a text gives a label that is only good for
/// comparing. Throws std::logic_error if there is no such output.
std::vector<Label> labels_in(const experiments::Result& result, std::string_view output);

/// What is wrong at a vertex. "{0}" stands for its name, and "{1}" for the other's.
struct Complaint {
  std::string text;
  VertexId other = 0;
};

/// A vertex's label beside its neighbours'.
struct Surroundings {
  LocalIndex place;
  VertexId vertex;
  Label label;
  /// By port.
  std::span<const VertexId> neighbours;
  std::span<const Label> labels;
};

/// Collective: holds each survivor to `rule`, on its own rank, and gives the first one's complaint.
experiments::Check check_locally(
    const LoadedGraph& graph, const experiments::Result& result, const std::vector<Label>& labels,
    const std::function<std::optional<Complaint>(const Surroundings&)>& rule);

}  // namespace lockstep::detail
