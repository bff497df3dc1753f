// What nodes are told at the start, beyond n and their ports.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::detail {

struct Knowledge {
  struct Input {
    /// Only an earlier run's outputs are other than text. A vertex is given by its ID.
    enum class Type : std::uint8_t { text, whole, real, vertex };

    std::string name;
    /// By LocalIndex, or for edges by a port's position. Empty where there is no value.
    std::vector<std::string> values;
    Type type = Type::text;
    bool is_of_edges = false;
  };

  /// Nodes have no IDs.
  bool anonymous = false;
  /// By LocalIndex. Where this is empty, a node's identifier is its ID.
  std::vector<std::uint64_t> identifiers;
  std::optional<std::uint32_t> max_degree;
  std::vector<Input> inputs;

  /// Throws ModelViolation if there is none.
  const Input& input(std::string_view name, bool of_edges) const;
  bool has_inputs_of_edges() const;
};

}  // namespace lockstep::detail
