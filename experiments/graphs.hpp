// Describes a graph, or writes one to a file.
#pragma once

#include <filesystem>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/config/context.hpp"
#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments {

/// Size, weights, degrees, components, triangles, and what was dropped. The same on every rank.
Json describe_graph(const Context& context, const Config& settings);

struct WrittenGraph {
  std::filesystem::path file;
  /// On the root.
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
};

/// Writes `graph` to `out`, in `out_format` or as its extension says. A run directory stands for
/// the edges that the run chose. A file that exists is replaced only with `force`.
WrittenGraph export_graph(const Context& context, const Config& settings, bool force = false);

namespace detail {

/// Throws InputError if `out`, which `flag` names, is the input, or exists and is not forced.
void admit_output(const std::filesystem::path& out, std::string_view flag,
                  const std::filesystem::path& input, bool force);

}  // namespace detail
}  // namespace lockstep::experiments
