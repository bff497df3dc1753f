#include "lockstep/graph/io/input/look_alike_names.hpp"

#include <fmt/format.h>

#include <clocale>
#include <cwctype>
#include <span>

#include "lockstep/graph/io/csv.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {
namespace {

/// Such as "(1" or "2:".
bool is_punctuated_number(std::string_view name) {
  constexpr std::string_view marks = ",;:()[]";
  const std::size_t first = name.find_first_not_of(marks);
  if (first == name.npos) return false;
  const std::string_view core = name.substr(first, name.find_last_not_of(marks) + 1 - first);
  return core.size() < name.size() && parse_unsigned(core);
}

}  // namespace

std::string folded_name(std::string_view name) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  std::string folded;
  for (name = trim(name); !name.empty();) {
    char32_t code = take_character(name);
    if (code == U'\u00A0') code = ' ';
    if (code >= U'\uFF01' && code <= U'\uFF5E') code -= 0xFEE0;  // As East Asian keyboards type it.
    if (code == U'\u200B' || (code == ' ' && folded.ends_with(' '))) continue;
    append_utf8(folded, unicode == nullptr ? towlower(code) : towlower_l(code, unicode));
  }
  if (folded.size() > 1 && folded.ends_with('.')) folded.pop_back();
  const auto number =
      parse_unsigned(is_float_id(folded) ? folded.substr(0, folded.find('.')) : folded);
  return number ? std::to_string(*number) : folded;
}

// By their lead bytes in UTF-8: U+0300 to U+033F, and U+00C0 to U+017F.
bool has_separate_accent(std::string_view name) { return contains(name, '\xCC'); }
bool has_accented_letter(std::string_view name) {
  return name.find_first_of("\xC3\xC4\xC5") != name.npos;
}

std::optional<std::string> find_look_alike_names(const VertexNames& names) {
  const auto shown = [&](VertexId vertex) { return excerpt(names.name(vertex)); };
  const auto twins = [&](VertexId one, VertexId other) {
    return fmt::format(
        "{} and {} look alike: --set spelling=loose makes such names one vertex, and --set "
        "spelling=exact keeps them apart",
        shown(one), shown(other));
  };
  std::vector<std::pair<std::uint64_t, VertexId>> by_folded_hash;
  std::optional<VertexId> combining;
  bool accented = false;
  for (VertexId vertex = names.number_count(); vertex < names.size(); ++vertex) {
    const std::string name = names.name(vertex);
    const std::string folded = folded_name(name);
    by_folded_hash.emplace_back(hash64(std::as_bytes(std::span(folded))), vertex);
    if (const auto twin = name_as_number(folded) ? names.find(folded) : std::nullopt)
      return twins(*twin, vertex);
    if (has_separate_accent(name)) combining = vertex;
    accented = accented || has_accented_letter(name);
  }
  std::ranges::sort(by_folded_hash);
  const auto same = std::ranges::adjacent_find(
      by_folded_hash, [](const auto& a, const auto& b) { return a.first == b.first; });
  if (same != by_folded_hash.end()) return twins(same[0].second, same[1].second);
  if (!combining || !accented) return std::nullopt;
  return fmt::format(
      "accents are separate characters in {} but not in all names, so one name may be written in "
      "two ways; write all alike, or pass --set spelling=exact if none is",
      shown(*combining));
}

std::optional<std::string> find_stray_name(const VertexNames& names) {
  const bool is_only_word = names.size() > 3 && names.number_count() == names.size() - 1;
  for (VertexId vertex = names.number_count(); vertex < names.size(); ++vertex) {
    if (!is_only_word && !is_punctuated_number(names.name(vertex))) continue;
    return fmt::format(
        "{} is no plain number, as the other names are; if it is a vertex, pass --set "
        "spelling=exact, and otherwise leave only edges in the file",
        excerpt(names.name(vertex)));
  }
  return std::nullopt;
}

}  // namespace lockstep::detail
