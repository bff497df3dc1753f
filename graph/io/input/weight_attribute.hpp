#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/io/input/graph_input.hpp"
#include "lockstep/graph/io/roles.hpp"

namespace lockstep::detail {

/// Finds the weight among the named values of each edge, the same one for all edges. It serves the
/// columns of a table and the attributes of every other format.
class WeightAttribute {
 public:
  explicit WeightAttribute(GraphInput& input) : input_(input), key_(input.source().weight_key) {}

  struct Weight {
    std::optional<double> value{};
    const Attribute* attribute = nullptr;  ///< The one that it replaces, if any.
  };

  /// Says that the format gives an edge without a "weight" the weight 1.
  void let_weight_default_to_one() { weight_defaults_to_one_ = true; }
  /// Says that in this format the name does not mean what it usually does.
  void disregard_name(const std::string& key) { roles_[key] = Role::unknown; }
  /// Says that the edges have lengths even if no attribute gives them.
  void accept_none() { accepts_none_ = true; }
  /// An attribute of every edge that has none of this key.
  void add_default(const Attribute& attribute);

  /// Of attributes with the same key, the last counts.
  Weight weight_of(const std::vector<Attribute>& attributes);

  Role role(const std::string& key);

  /// The attribute that has given weights so far; empty if none has.
  const std::string& chosen() const { return chosen_; }
  /// Whether an edge without a weight lacks something.
  bool is_needed() const {
    return !chosen_.empty() && !(weight_defaults_to_one_ && chosen_ == "weight");
  }

  /// Refuses a choice that stays open, and a weight_key that no edge has.
  void finish();

 private:
  /// The lower the better. Nothing for an attribute that cannot be the weight.
  std::optional<int> rank_of(const Attribute& attribute);
  void compare_with_rivals(const Attribute* chosen);
  [[noreturn]] void refuse_choice(std::uint64_t line, std::string_view cause,
                                  const std::vector<std::string>& keys) const;

  GraphInput& input_;
  const std::string& key_;
  bool weight_defaults_to_one_ = false;
  bool accepts_none_ = false;
  std::vector<Attribute> defaults_;
  std::map<std::string, Role> roles_;
  std::vector<const Attribute*> at_hand_;
  std::string chosen_;
  std::optional<AttributeType> type_;
  std::map<std::string, bool> rivals_;  // Whether each has differed from the chosen one.
  std::uint64_t first_difference_ = 0;
  std::set<std::string> other_numbers_;
  std::uint64_t edges_ = 0;
  std::uint64_t numeric_labels_ = 0;
};

/// In seconds or thousandths, from 1998 to 2039, and not a round number.
bool is_unix_time(std::string_view text);

/// As a shell takes it: "--set weight_key=km", or "--set 'weight_key=road length'".
std::string setting_flag(std::string_view setting, std::string_view value);

}  // namespace lockstep::detail
