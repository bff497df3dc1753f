#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/io/input/graph_input.hpp"

namespace lockstep::detail {

/// Whether a lower-case key stands for the weight where there is none called "weight".
bool is_weight_synonym(std::string_view key);

/// Finds the weight among the named attributes of each edge, the same one for all edges.
class WeightAttribute {
 public:
  explicit WeightAttribute(GraphInput& input) : input_(input) {}

  struct Weight {
    double value = 1;
    const Attribute* attribute = nullptr;  ///< The one that it replaces, if any.
  };
  enum class Missing { is_doubtful, is_usual };

  /// An attribute of every edge that has none of this key.
  void add_default(const Attribute& attribute);

  /// 1 if the edge has none. Of attributes with the same key, the last counts.
  Weight weight_of(const std::vector<Attribute>& attributes);

  /// Reports edges without a weight, a weight_key that no edge has, and numbers left unused.
  void finish(Missing missing = Missing::is_doubtful);

 private:
  const Attribute* choose(const std::vector<Attribute>& attributes) const;

  GraphInput& input_;
  std::vector<Attribute> defaults_;
  std::string chosen_key_;
  std::optional<AttributeType> type_;
  std::vector<std::string> numeric_keys_;
  std::uint64_t edges_without_ = 0;
  std::uint64_t first_line_without_ = 0;
};

}  // namespace lockstep::detail
