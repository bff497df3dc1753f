#include "lockstep/sim/engine/knowledge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {

const Knowledge::Input& Knowledge::input(std::string_view name, bool of_edges) const {
  for (const Input& declared : inputs) {
    if (declared.name == name && declared.is_of_edges == of_edges) return declared;
  }
  if (std::ranges::count(inputs, name, &Input::name) != 0) {
    throw ModelViolation(fmt::format("the input '{}' is one of {}; ask for it {} a port", name,
                                     of_edges ? "vertices" : "edges",
                                     of_edges ? "without" : "with"));
  }
  if (of_edges) {
    throw ModelViolation(fmt::format(
        "edges have no input '{}'; give a run that has this output with --set input_table=DIR",
        name));
  }
  throw ModelViolation(fmt::format(
      "nodes have no input '{0}'; give a vertex attribute with --set inputs={0}, or a table that "
      "has this column with --set input_table=FILE",
      name));
}

bool Knowledge::has_inputs_of_edges() const {
  return std::ranges::any_of(inputs, &Input::is_of_edges);
}

}  // namespace lockstep::detail
