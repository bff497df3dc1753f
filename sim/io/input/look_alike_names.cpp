#include "lockstep/sim/io/input/look_alike_names.hpp"

#include <fmt/format.h>

#include <cmath>
#include <span>

#include "lockstep/sim/io/tokens.hpp"
#include "lockstep/sim/support/hash.hpp"

namespace lockstep::detail {
namespace {

/// Turns a no-break space, and U+FF01 to U+FF5E, which East Asian keyboards type, into the ASCII
/// they stand for.
std::string with_ascii_twins(std::string_view name) {
  std::string narrow;
  while (!name.empty()) {
    if (name.starts_with("\u00A0")) {
      narrow += ' ';
      name.remove_prefix(2);
      continue;
    }
    const bool wide =
        name.size() >= 3 && name.substr(0, 3) >= "\uFF01" && name.substr(0, 3) <= "\uFF5E";
    narrow += wide ? static_cast<char>(' ' + ((name[1] & 1) << 6 | (name[2] & 0x3F))) : name[0];
    name.remove_prefix(wide ? 3 : 1);
  }
  return narrow;
}

/// What is left of a name without case, padding, a final period, or its way of spelling a number.
std::string fold(std::string_view name) {
  name = trim(name);
  if (const auto number = parse_unsigned(name)) return std::to_string(*number);
  if (const double real = parse_real(name).value_or(-1);
      real >= 0 && real < 0x1p53 && real == std::floor(real)) {
    return std::to_string(static_cast<std::uint64_t>(real));
  }
  if (name.ends_with('.')) name.remove_suffix(1);
  return lower_case(name);
}

/// Such as "(1" or "2:".
bool is_punctuated_number(std::string_view name) {
  constexpr std::string_view marks = ",;:()[]'";
  const std::size_t first = name.find_first_not_of(marks);
  if (first == name.npos) return false;
  const std::string_view core = name.substr(first, name.find_last_not_of(marks) + 1 - first);
  return core.size() < name.size() && parse_unsigned(core);
}

// By their lead bytes in UTF-8: U+0300 to U+033F, and U+00C0 to U+017F.
bool has_combining_accent(std::string_view name) { return contains(name, '\xCC'); }
bool has_accented_letter(std::string_view name) {
  return name.find_first_of("\xC3\xC4\xC5") != name.npos;
}

}  // namespace

std::vector<std::string> find_look_alike_names(const VertexNames& names) {
  std::vector<std::pair<std::uint64_t, VertexId>> by_folded_hash;
  std::optional<std::pair<VertexId, VertexId>> twins;
  std::optional<VertexId> placeholder;
  std::optional<VertexId> combining;
  std::optional<VertexId> punctuated;
  bool accented = false;
  for (VertexId vertex = names.number_count(); vertex < names.size(); ++vertex) {
    const std::string name = names.name(vertex);
    const std::string folded = fold(with_ascii_twins(name));
    by_folded_hash.emplace_back(hash64(std::as_bytes(std::span(folded))), vertex);
    if (const auto twin = folded == name ? std::nullopt : names.find(folded))
      twins = {*twin, vertex};
    if (is_missing_value(name) || is_one_of(folded, {"nan", "inf"})) placeholder = vertex;
    if (is_punctuated_number(name)) punctuated = vertex;
    if (has_combining_accent(name)) combining = vertex;
    accented = accented || has_accented_letter(name);
  }
  std::sort(by_folded_hash.begin(), by_folded_hash.end());
  const auto same =
      std::adjacent_find(by_folded_hash.begin(), by_folded_hash.end(),
                         [](const auto& a, const auto& b) { return a.first == b.first; });
  if (same != by_folded_hash.end()) twins = {same[0].second, same[1].second};

  std::vector<std::string> findings;
  const auto shown = [&](VertexId vertex) { return excerpt(names.name(vertex)); };
  if (twins) {
    findings.push_back(fmt::format("{} and {} look alike, but are different vertices",
                                   shown(twins->first), shown(twins->second)));
  }
  if (placeholder && 2 * names.number_count() > names.size()) {
    findings.push_back(fmt::format("{} is read as a vertex, though it may mark a missing value",
                                   shown(*placeholder)));
  } else if (punctuated) {
    findings.push_back(
        fmt::format("the punctuation in {} is read as part of a name", shown(*punctuated)));
  } else if (names.size() > 3 && names.number_count() == names.size() - 1) {
    findings.push_back(fmt::format("{} is the only vertex whose name is not a number",
                                   shown(names.number_count())));
  }
  if (combining && accented) {
    findings.push_back(
        fmt::format("accents are separate characters in {} but not in all names, so "
                    "names that look the same may be different vertices",
                    shown(*combining)));
  }
  return findings;
}

}  // namespace lockstep::detail
