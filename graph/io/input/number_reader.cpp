#include "lockstep/graph/io/input/number_reader.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// The other mark, a space or an apostrophe may stand before each three digits of the whole part.
std::optional<double> parse_with_mark(std::string_view text, char mark) {
  const std::string_view group_marks[] = {
      mark == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "’"};
  const auto take_digits = [&] {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits;
  };
  std::string plain(text.substr(0, text.starts_with('-') || text.starts_with('+') ? 1 : 0));
  text.remove_prefix(plain.size());
  const std::string_view lead = take_digits();
  plain += lead;
  for (const std::string_view group_mark : group_marks) {
    while (text.starts_with(group_mark)) {
      text.remove_prefix(group_mark.size());
      const std::string_view group = take_digits();
      if (group.size() != 3 || lead.empty() || lead.size() > 3 || lead[0] == '0') return {};
      plain += group;
    }
  }
  if (text == ",") return std::nullopt;
  if (text.starts_with(mark)) return parse_real(plain.append(".").append(text.substr(1)));
  return contains(text, '.') && mark != '.' ? std::nullopt : parse_real(plain.append(text));
}

}  // namespace

bool is_number(std::string_view text) {
  return parse_real(text) || parse_with_mark(text, '.') || parse_with_mark(text, ',');
}

void NumberReader::learn_from(std::string_view text) {
  if (mark_ != 0) return;
  const bool by_point = parse_with_mark(text, '.').has_value();
  if (by_point != parse_with_mark(text, ',').has_value()) mark_ = by_point ? '.' : ',';
}

std::optional<double> NumberReader::read(std::string_view text) {
  const std::optional<double> plain = parse_real(text);
  if (plain && (mark_ == '.' || !contains(text, '.'))) return plain;
  if (!is_number(text)) return std::nullopt;
  learn_from(text);
  if (mark_ == 0 && contains(text, usual_mark_)) mark_ = usual_mark_;
  if (mark_ == 0 && text.find_first_of(".,") != text.npos) {
    file_.fail(fmt::format(
        "{} may be a fraction or have its thousands grouped: --set decimal_mark=point reads {}, "
        "and --set decimal_mark=comma reads {}",
        excerpt(text), parse_with_mark(text, '.').value_or(0),
        parse_with_mark(text, ',').value_or(0)));
  }
  if (const auto value = parse_with_mark(text, mark_ == 0 ? '.' : mark_)) return value;
  file_.fail(fmt::format("{} does not have the decimal {} of the other numbers; write all alike",
                         excerpt(text), mark_ == '.' ? "point" : "comma"));
}

}  // namespace lockstep::detail
