// One attribute of every vertex or edge, for a program that declares it as its input.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/io/attributes.hpp"
#include "lockstep/sim/io/vertex_names.hpp"

namespace lockstep {

// Each throws InputError if there is no attribute `key`, or if some vertex or edge has no usable
// value. Numbers are finite, and booleans count as 0 and 1.

std::vector<std::string> vertex_texts(const VertexNames& names, const Attributes& attributes,
                                      std::string_view key);

std::vector<double> vertex_numbers(const VertexNames& names, const Attributes& attributes,
                                   std::string_view key);

/// In the order of `graph.edges()`. The name that the weights came with gives the weights.
std::vector<double> edge_numbers(const Graph& graph, const VertexNames& names,
                                 const Attributes& attributes, std::string_view key);

}  // namespace lockstep
