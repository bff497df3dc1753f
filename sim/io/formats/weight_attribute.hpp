#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/io/graph_input.hpp"

namespace lockstep::detail {

struct Attribute {
  std::string key;
  std::string value;
};

/// Whether a lower-case key stands for the weight where there is none called "weight".
bool is_weight_synonym(std::string_view key);

/// Finds the weight among the named attributes of each edge, the same one for all edges.
class WeightAttribute {
 public:
  explicit WeightAttribute(GraphInput& input) : input_(input) {}

  /// 1 if the edge has none. Of attributes with the same key, the last counts.
  double weight_of(const std::vector<Attribute>& attributes);

  /// Reports edges without a weight, a weight_key that no edge has, and numbers left unused.
  void finish();

 private:
  const Attribute* choose(const std::vector<Attribute>& attributes) const;

  GraphInput& input_;
  std::string chosen_key_;
  std::vector<std::string> numeric_keys_;
  std::uint64_t edges_without_ = 0;
  std::uint64_t first_line_without_ = 0;
};

}  // namespace lockstep::detail
