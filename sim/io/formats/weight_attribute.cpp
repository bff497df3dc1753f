#include "lockstep/sim/io/formats/weight_attribute.hpp"

#include <fmt/core.h>

#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

[[noreturn]] void fail_on_rivals(const GraphInput& input, std::string_view one,
                                 std::string_view other) {
  input.fail(
      fmt::format("either {} or {} may be the weight; choose with --set weight_key=NAME, "
                  "or pass --unweighted",
                  excerpt(one), excerpt(other)));
}

}  // namespace

bool is_weight_synonym(std::string_view key) {
  return is_one_of(key, {"weights", "edgeweight", "edge_weight", "w", "wt", "value", "cost",
                         "length", "distance", "dist"});
}

const Attribute* WeightAttribute::choose(const std::vector<Attribute>& attributes) const {
  const std::string& given = input_.source().weight_key;
  const std::string wanted = given.empty() ? "weight" : lower_case(given);
  const Attribute* chosen = nullptr;
  for (const Attribute& attribute : attributes) {
    if (lower_case(attribute.key) != wanted || trim(attribute.value).empty()) continue;
    if (chosen == nullptr || chosen->key != given || attribute.key == given) chosen = &attribute;
  }
  if (chosen != nullptr || !given.empty()) return chosen;
  for (const Attribute& attribute : attributes) {
    if (!is_weight_synonym(lower_case(attribute.key))) continue;
    if (attribute.key != chosen_key_ && !parse_real_or_comma(trim(attribute.value))) continue;
    if (chosen != nullptr && chosen->key != attribute.key)
      fail_on_rivals(input_, chosen->key, attribute.key);
    chosen = &attribute;
  }
  return chosen;
}

double WeightAttribute::weight_of(const std::vector<Attribute>& attributes) {
  if (input_.source().unweighted) return 1;
  if (const Attribute* chosen = choose(attributes)) {
    if (chosen_key_.empty()) chosen_key_ = chosen->key;
    if (lower_case(chosen->key) != lower_case(chosen_key_))
      fail_on_rivals(input_, chosen_key_, chosen->key);
    return input_.weight(trim(chosen->value));
  }
  if (edges_without_++ == 0) first_line_without_ = input_.line();
  constexpr std::size_t most_keys_shown = 8;
  for (const auto& [key, value] : attributes) {
    if (numeric_keys_.size() < most_keys_shown && !is_one_of(key, {"id", "key"}) &&
        std::find(numeric_keys_.begin(), numeric_keys_.end(), key) == numeric_keys_.end() &&
        parse_real(trim(value))) {
      numeric_keys_.push_back(key);
    }
  }
  return 1;
}

void WeightAttribute::finish() {
  if (edges_without_ == 0) return;
  if (!chosen_key_.empty()) {
    return input_.warn_at(first_line_without_,
                          fmt::format("edges without {} weigh 1 ({} in all, the first here)",
                                      excerpt(chosen_key_), edges_without_));
  }
  std::string keys;
  for (const std::string& key : numeric_keys_) keys += (keys.empty() ? "" : ", ") + excerpt(key);
  if (const std::string& given = input_.source().weight_key; !given.empty()) {
    input_.fail_at(
        0, fmt::format("no edge has the attribute {} that weight_key names; numeric ones: {}",
                       excerpt(given), keys.empty() ? "none" : keys));
  }
  if (!keys.empty()) {
    input_.warn_at(0, fmt::format("read as unweighted; --set weight_key=NAME takes weights from an "
                                  "edge attribute ({})",
                                  keys));
  }
}

}  // namespace lockstep::detail
