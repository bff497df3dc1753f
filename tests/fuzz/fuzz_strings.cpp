// The parsers that take a string and not a file: stored names and attributes, and generator specs.
#include <cstdint>
#include <cstdlib>

#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/vertex_names.hpp"
#include "lockstep/support/error.hpp"

namespace {

using namespace lockstep;

void check_names(std::string_view bytes) {
  const VertexNames names = VertexNames::deserialize(bytes);
  for (VertexId vertex = 0; vertex < names.size(); vertex += 1 + (names.size() - vertex) / 100) {
    if (names.find(names.name(vertex)) != vertex) std::abort();
  }
}

void check_attributes(std::string_view bytes) {
  if (Attributes::deserialize(bytes).serialize() != bytes) std::abort();
}

void check_generator(std::string_view spec) {
  const Generator generator({std::string(spec)});
  const VertexId vertices = generator.shape().vertices;
  // The number of R-MAT's draws does not depend on that of its vertices.
  const unsigned parts = spec.find_first_of("mM") == spec.npos ? 2 : 1U << 31;
  if (vertices > 200) return;
  generator.generate(1, parts, [&](std::span<const WeightedEdge> batch) {
    for (const WeightedEdge& edge : batch) {
      if (edge.source >= vertices || edge.target >= vertices || !(edge.weight >= 0)) std::abort();
    }
  });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto check : {check_names, check_attributes, check_generator}) {
    try {
      check({reinterpret_cast<const char*>(data), size});
    } catch (const InputError&) {
      continue;  // A refusal is a right answer.
    }
  }
  return 0;
}
