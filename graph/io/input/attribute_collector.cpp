#include "lockstep/graph/io/input/attribute_collector.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// `value` as a column of the type holds it, if it can. The result may lie in `buffer`.
std::optional<std::string_view> spelled_as(AttributeType type, std::string_view value,
                                           std::string& buffer) {
  if (type == AttributeType::text) return value;
  value = trim(value);
  if (type == AttributeType::boolean) {
    if (value == "1" || equal_but_for_case(value, "true")) return "true";
    if (value == "0" || equal_but_for_case(value, "false")) return "false";
    return std::nullopt;
  }
  if (value.starts_with('+') && !value.starts_with("+-")) value.remove_prefix(1);
  if (is_of_type(value, type)) return value;
  const auto hexadecimal = type == AttributeType::real ? parse_real(value) : std::nullopt;
  if (!hexadecimal || !std::isfinite(*hexadecimal)) return std::nullopt;
  return buffer = fmt::format("{}", *hexadecimal);
}

/// Codes such as 007 and +49, and integers too long for 64 bits, would not survive as numbers.
AttributeType apparent_type(std::string_view value) {
  const std::string_view digits = value.substr(value.starts_with('-') ? 1 : 0);
  if (digits.size() > 1 && digits[0] == '0' && is_digit(digits[1])) return AttributeType::text;
  if (is_of_type(value, AttributeType::integer)) return AttributeType::integer;
  if (std::all_of(digits.begin(), digits.end(), is_digit)) return AttributeType::text;
  if (is_of_type(value, AttributeType::real)) return AttributeType::real;
  const bool is_boolean = equal_but_for_case(value, "true") || equal_but_for_case(value, "false");
  return is_boolean ? AttributeType::boolean : AttributeType::text;
}

/// Nothing for a mark such as NA, which says nothing of its column's type.
std::optional<AttributeType> type_of(std::string_view key, std::string_view value,
                                     std::optional<AttributeType> declared) {
  if (!declared && (equal_but_for_case(key, "label") || equal_but_for_case(key, "name")))
    return AttributeType::text;
  std::string buffer;
  const AttributeType type = declared ? *declared : apparent_type(value);
  if (type == AttributeType::text ? declared.has_value() : !!spelled_as(type, value, buffer))
    return type;
  if (is_missing_value(trim(value))) return std::nullopt;
  return apparent_type(value) == AttributeType::real ? AttributeType::real : AttributeType::text;
}

void widen(std::optional<AttributeType>& type, std::optional<AttributeType> other) {
  if (!other || type == other) return;
  const auto is_numeric = [](AttributeType one) {
    return one == AttributeType::integer || one == AttributeType::real;
  };
  if (!type) {
    type = other;
  } else {
    type = is_numeric(*type) && is_numeric(*other) ? AttributeType::real : AttributeType::text;
  }
}

}  // namespace

AttributeCollector::Draft* AttributeCollector::draft_for(std::string_view key) {
  if (const auto place = places_.find(key); place != places_.end()) return &drafts_[place->second];
  std::string name;
  append_clean(name, key);
  if (name != key) return draft_for(name);
  if (drafts_.size() == max_attribute_keys) {
    met_too_many_keys_ = true;
    return nullptr;
  }
  places_.emplace(name, drafts_.size());
  drafts_.emplace_back().name = std::move(name);
  return &drafts_.back();
}

void AttributeCollector::append_clean(std::string& out, std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = control_length(text, at);
    if (length == 0) {
      out += text[at];
    } else if (text[at] != '\r') {
      out += replacement_character;
      at += length - 1;
      met_control_character_ = true;
    } else if (!text.substr(at).starts_with("\r\n")) {
      out += '\n';
    }
  }
}

void AttributeCollector::set(Row row, std::string_view key, std::string_view value,
                             std::optional<AttributeType> type) {
  Draft* const draft = key.empty() ? nullptr : draft_for(key);
  if (draft == nullptr) return;
  if (draft->type != AttributeType::text) widen(draft->type, type_of(key, value, type));
  draft->rows.push_back(row);
  append_clean(draft->values, value);
  draft->value_ends.push_back(draft->values.size());
}

void AttributeCollector::set_fallback(const Attribute& attribute) {
  Draft* const draft = attribute.key.empty() ? nullptr : draft_for(attribute.key);
  if (draft == nullptr) return;
  widen(draft->type, type_of(attribute.key, attribute.value, attribute.type));
  append_clean(draft->fallback.emplace(), attribute.value);
}

std::vector<AttributeColumn> AttributeCollector::finish(std::span<const Move> moves,
                                                        std::size_t rows) const {
  std::vector<AttributeColumn> columns;
  std::vector<std::size_t> entry_after(drafts_.empty() ? 0 : rows);  // By row; 0 if it has none.
  std::string buffer;
  for (const Draft& draft : drafts_) {
    const AttributeType type = draft.type.value_or(AttributeType::text);
    const auto fallback = draft.fallback ? spelled_as(type, *draft.fallback, buffer) : std::nullopt;
    AttributeColumn column(draft.name, type,
                           fallback ? std::optional<std::string>(*fallback) : std::nullopt);
    for (std::size_t entry = 0; entry < draft.rows.size(); ++entry)
      entry_after[draft.rows[entry]] = entry + 1;
    for (const auto [from, to] : moves) {
      const std::size_t after = entry_after[from];
      if (after == 0) continue;
      const std::size_t begin = after == 1 ? 0 : draft.value_ends[after - 2];
      const auto text =
          std::string_view(draft.values).substr(begin, draft.value_ends[after - 1] - begin);
      if (const auto value = spelled_as(type, text, buffer)) column.append(to, *value);
    }
    for (const Row row : draft.rows) entry_after[row] = 0;
    if (!column.rows().empty() || column.fallback()) columns.push_back(std::move(column));
  }
  return columns;
}

}  // namespace lockstep::detail
