// What nodes are told at the start, beyond n and their ports.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace lockstep::detail {

struct Knowledge {
  struct Input {
    std::string name;
    /// By LocalIndex; empty where a vertex has none.
    std::vector<std::string> values;
  };

  /// Nodes have no IDs.
  bool anonymous = false;
  /// By LocalIndex. Where this is empty, a node's identifier is its ID.
  std::vector<std::uint64_t> identifiers;
  std::optional<std::uint32_t> max_degree;
  std::vector<Input> inputs;
};

}  // namespace lockstep::detail
