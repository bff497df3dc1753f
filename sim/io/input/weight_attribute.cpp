#include "lockstep/sim/io/input/weight_attribute.hpp"

#include <fmt/format.h>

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

void WeightAttribute::add_default(const Attribute& attribute) {
  std::erase_if(defaults_, [&](const Attribute& old) { return old.key == attribute.key; });
  defaults_.push_back(attribute);
}

const Attribute* WeightAttribute::choose(const std::vector<Attribute>& attributes) const {
  const std::string& given = input_.source().weight_key;
  const std::string_view wanted = given.empty() ? std::string_view("weight") : given;
  const Attribute* chosen = nullptr;
  for (const auto* list : {&defaults_, &attributes}) {
    for (const Attribute& attribute : *list) {
      if (!equal_but_for_case(attribute.key, wanted) || trim(attribute.value).empty()) continue;
      if (chosen == nullptr || chosen->key != wanted || attribute.key == wanted)
        chosen = &attribute;
    }
  }
  if (chosen != nullptr || !given.empty()) return chosen;
  for (const auto* list : {&defaults_, &attributes}) {
    for (const Attribute& attribute : *list) {
      if (!is_weight_synonym(lower_case(attribute.key)) ||
          equal_but_for_case(attribute.key, input_.source().cost_key))
        continue;
      if (attribute.key != chosen_key_ && !parse_real_or_comma(trim(attribute.value))) continue;
      if (chosen != nullptr && chosen->key != attribute.key)
        fail_on_rivals(input_, chosen->key, attribute.key);
      chosen = &attribute;
    }
  }
  return chosen;
}

WeightAttribute::Weight WeightAttribute::weight_of(const std::vector<Attribute>& attributes) {
  if (input_.source().unweighted) return {};
  if (const Attribute* chosen = choose(attributes)) {
    if (chosen_key_.empty()) chosen_key_ = chosen->key;
    if (!equal_but_for_case(chosen->key, chosen_key_))
      fail_on_rivals(input_, chosen_key_, chosen->key);
    const AttributeType type = chosen->type.value_or(AttributeType::real);
    // OSMnx writes numbers as text, whose spelling only an attribute can keep.
    if (type == AttributeType::text && chosen->key != "weight")
      return {input_.weight(trim(chosen->value))};
    type_ = type_.value_or(type) == type ? type : AttributeType::real;
    return {input_.weight(trim(chosen->value)), chosen};
  }
  if (edges_without_++ == 0) first_line_without_ = input_.line();
  constexpr std::size_t most_keys_shown = 8;
  for (const auto& [key, value, type] : attributes) {
    if (numeric_keys_.size() < most_keys_shown &&
        !is_one_of(key, {"id", "key", input_.source().cost_key}) &&
        std::find(numeric_keys_.begin(), numeric_keys_.end(), key) == numeric_keys_.end() &&
        parse_real(trim(value))) {
      numeric_keys_.push_back(key);
    }
  }
  return {};
}

void WeightAttribute::finish(Missing missing) {
  if (type_) input_.name_weights(chosen_key_, *type_);
  if (edges_without_ == 0) return;
  if (!chosen_key_.empty()) {
    if (missing == Missing::is_usual && chosen_key_ == "weight") return;
    return input_.warn_at(first_line_without_,
                          fmt::format("edges without {} weigh 1 ({} in all, the first here)",
                                      excerpt(chosen_key_), edges_without_));
  }
  const std::string keys = excerpts(numeric_keys_);
  if (const std::string& given = input_.source().weight_key; !given.empty()) {
    input_.fail_at(
        0, fmt::format("no edge has the attribute {} that weight_key names; numeric ones: {}",
                       excerpt(given), keys));
  }
  if (!numeric_keys_.empty()) {
    input_.warn_at(0, fmt::format("read as unweighted; --set weight_key=NAME takes weights from an "
                                  "edge attribute ({})",
                                  keys));
  }
}

}  // namespace lockstep::detail
