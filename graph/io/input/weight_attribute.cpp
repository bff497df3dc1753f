#include "lockstep/graph/io/input/weight_attribute.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {

bool is_unix_time(std::string_view text) {
  const std::uint64_t value = parse_unsigned(text).value_or(0);
  const std::uint64_t seconds = text.size() > 11 ? value / 1000 : value;
  return seconds > 900'000'000 && seconds < 2'200'000'000 && value % 1'000'000 != 0;
}

std::string setting_flag(std::string_view setting, std::string_view value) {
  const bool is_plain = std::ranges::all_of(
      value, [](char c) { return is_letter(c) || is_digit(c) || contains("_.-", c); });
  if (is_plain) return fmt::format("--set {}={}", setting, value);
  return fmt::format("--set '{}={}", setting, excerpt(value).substr(1));
}

void WeightAttribute::add_default(const Attribute& attribute) {
  std::erase_if(defaults_, [&](const Attribute& old) { return old.key == attribute.key; });
  defaults_.push_back(attribute);
}

Role WeightAttribute::role(const std::string& key) {
  if (const auto known = roles_.find(key); known != roles_.end()) return known->second;
  return roles_.size() < max_attribute_keys ? roles_[key] = role_of(key) : role_of(key);
}

std::optional<int> WeightAttribute::rank_of(const Attribute& attribute) {
  const auto& [key, value, type] = attribute;
  if (!key_.empty()) {
    if (!equal_but_for_case(key, key_)) return std::nullopt;
    return key == key_ ? 0 : 1;
  }
  if (key == "weight") return 0;
  const Role its_role = role(key);
  const bool may_weigh = its_role == Role::weight || its_role == Role::length;
  // "12 km" is a length that is written wrongly, and "morning" is none.
  if ((!may_weigh && (its_role != Role::cost || accepts_none_)) ||
      std::ranges::none_of(value, is_digit) || equal_but_for_case(key, input_.source().cost_key))
    return std::nullopt;
  return !may_weigh ? 4 : !is_number(trim(value)) ? 3 : its_role == Role::length ? 2 : 1;
}

WeightAttribute::Weight WeightAttribute::weight_of(const std::vector<Attribute>& attributes) {
  if (input_.source().unweighted) return {};
  ++edges_;
  at_hand_.clear();
  for (const Attribute& fallback : defaults_) {
    if (std::ranges::count(attributes, fallback.key, &Attribute::key) == 0)
      at_hand_.push_back(&fallback);
  }
  for (const Attribute& attribute : attributes) at_hand_.push_back(&attribute);
  std::erase_if(at_hand_, [](const Attribute* one) { return is_missing_value(trim(one->value)); });

  if (chosen_.empty()) {
    int best = 5;
    for (const Attribute* attribute : at_hand_) {
      if (const auto rank = rank_of(*attribute); rank && *rank < best) {
        best = *rank;
        chosen_ = attribute->key;
      }
    }
  }
  const Attribute* chosen = nullptr;
  for (const Attribute* attribute : at_hand_) {
    if (chosen_.empty()) break;
    const bool is_exact = attribute->key == chosen_;
    if (is_exact || (chosen == nullptr && equal_but_for_case(attribute->key, chosen_)))
      chosen = attribute;
  }
  compare_with_rivals(chosen);
  if (chosen == nullptr) return {};

  const std::string_view text = trim(chosen->value);
  if (edges_ == 1 && key_.empty() && chosen_ != "weight" && is_unix_time(text))
    refuse_choice(input_.line(), excerpt(text) + " looks like a Unix time", {chosen_});
  const AttributeType type = chosen->type.value_or(AttributeType::real);
  // OSMnx writes numbers as text, whose spelling only an attribute can keep.
  if (type == AttributeType::text && chosen->key != "weight") return {input_.weight(text)};
  type_ = type_.value_or(type) == type ? type : AttributeType::real;
  return {input_.weight(text), chosen};
}

void WeightAttribute::compare_with_rivals(const Attribute* chosen) {
  constexpr std::size_t most_keys = 8;
  for (const Attribute* other : at_hand_) {
    if (other == chosen || (chosen != nullptr && other->key == chosen->key)) continue;
    if (!key_.empty() && !chosen_.empty()) return;
    const Role its_role = role(other->key);
    const std::string_view text = trim(other->value);
    if (its_role == Role::detail || its_role == Role::way) {
      if (equal_but_for_case(other->key, "label") && is_number(text)) ++numeric_labels_;
    } else if (key_.empty() &&
               rank_of(*other).value_or(5) <= (role(chosen_) == Role::cost ? 4 : 2)) {
      const bool differs =
          chosen == nullptr ||
          (text != chosen->value && parse_real(text).value_or(-1) != parse_real(chosen->value));
      if (differs && first_difference_ == 0) first_difference_ = input_.line();
      if (rivals_.size() < most_keys || rivals_.contains(other->key))
        rivals_[other->key] |= differs;
    } else if (other_numbers_.size() < most_keys && !other_numbers_.contains(other->key) &&
               !equal_but_for_case(other->key, input_.source().cost_key) && is_number(text)) {
      other_numbers_.insert(other->key);
    }
  }
}

void WeightAttribute::refuse_choice(std::uint64_t line, std::string_view cause,
                                    const std::vector<std::string>& keys) const {
  std::string flags;
  for (const std::string& key : keys) flags += setting_flag("weight_key", key) + ", ";
  input_.fail_at(line, fmt::format("{}; choose the lengths with {}or --unweighted to count hops",
                                   cause, flags));
}

void WeightAttribute::finish() {
  if (type_) input_.name_weights(chosen_, *type_);
  std::vector<std::string> keys(other_numbers_.begin(), other_numbers_.end());
  if (chosen_.empty()) {
    if (numeric_labels_ > 0) keys.emplace_back("label");
    if (!key_.empty() && edges_ > 0) {
      input_.fail_at(
          0, fmt::format("no edge has the attribute {} that weight_key names; numeric ones: {}",
                         excerpt(key_), excerpts(keys)));
    }
    if (accepts_none_) return;
    // Drawings have no other place for a length.
    if (2 * numeric_labels_ > edges_) refuse_choice(0, "the edges' labels are numbers", keys);
    if (keys.empty()) return;
    return input_.warn_at(0, fmt::format("distances are in hops; --set weight_key=NAME takes "
                                         "lengths from the edges' numbers ({})",
                                         excerpts(keys)));
  }
  if (!key_.empty()) return;
  // A cost is the length only if nothing else can be.
  if (role(chosen_) != Role::cost) keys.clear();
  for (const auto& [key, differs] : rivals_) {
    // A weight that repeats another attribute, as in the files written here, has chosen that one.
    if (!differs && chosen_ == "weight") return;
    if (differs) keys.push_back(key);
  }
  if (keys.empty()) return;
  keys.insert(keys.begin(), chosen_);
  refuse_choice(first_difference_, fmt::format("any of {} may be the length", excerpts(keys)),
                keys);
}

}  // namespace lockstep::detail
