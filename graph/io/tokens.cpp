#include "lockstep/graph/io/tokens.hpp"

#include <boost/locale/utf.hpp>
#include <charconv>
#include <limits>

namespace lockstep::detail {

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string_view trim(std::string_view text) {
  while (!text.empty()) {
    if (is_blank(text.front()) || text.front() == '\n') {
      text.remove_prefix(1);
    } else if (is_blank(text.back()) || text.back() == '\n') {
      text.remove_suffix(1);
    } else if (text.starts_with(no_break_space)) {
      text.remove_prefix(no_break_space.size());
    } else if (text.ends_with(no_break_space)) {
      text.remove_suffix(no_break_space.size());
    } else {
      break;
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (is_letter(c)) c |= 0x20;
  }
  return lower;
}

bool equal_but_for_case(std::string_view one, std::string_view other) {
  return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                    [](char a, char b) { return a == b || (is_letter(a) && (a ^ b) == 0x20); });
}

bool is_comment_line(std::string_view line) {
  const std::string_view word = take_word(line);
  return word.starts_with('#') || word.starts_with('%') || word.starts_with("//");
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text) {
  std::uint64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return value;
}

std::optional<double> parse_real(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* const end = text.data() + text.size();
  auto result = std::from_chars(text.data(), end, value);
  if (result.ptr != end && *result.ptr == 'x' && contains(text, 'p') &&
      (text.starts_with("0x") || text.starts_with("-0x"))) {
    result = std::from_chars(result.ptr + 1, end, value, std::chars_format::hex);
    if (text[0] == '-') value = -value;
  }
  if (result.ec == std::errc::invalid_argument || result.ptr != end) return std::nullopt;
  if (result.ec != std::errc{}) return std::numeric_limits<double>::quiet_NaN();
  return value;
}

std::optional<double> parse_real_or_comma(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == text.npos) return parse_real(text);
  if (comma + 1 == text.size()) return std::nullopt;
  std::string with_point(text);
  with_point[comma] = '.';
  return parse_real(with_point);
}

bool is_missing_value(std::string_view text) {
  if (text.size() > 4 || (!text.empty() && is_digit(text[0]))) return false;
  // Not in any case: Na is sodium, and Nan a town.
  return is_one_of(
      text, {"",     "NA",   "na",   "N/A",  "n/a",  "#N/A", "<NA>", "NaN", "nan", "NAN", "NULL",
             "Null", "null", "NONE", "None", "none", "\\N",  "-",    "–",   "—",   "?"});
}

void append_utf8(std::string& out, char32_t code_point) {
  boost::locale::utf::utf_traits<char>::encode(code_point, std::back_inserter(out));
}

char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1;
  char32_t code = length == 1 ? lead : lead & (0x7FU >> length);
  for (const char c : text.substr(1, length - 1)) code = code << 6 | (c & 0x3F);
  text.remove_prefix(std::min(length, text.size()));
  return code;
}

std::string excerpt(std::string_view text, std::size_t longest) {
  std::string shown = "'";
  while (!text.empty()) {
    if (shown.size() > longest) return shown + "...'";
    // Decoding and encoding again leaves no stray byte, which a terminal could take for a control.
    const char32_t code = take_character(text);
    const bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    append_utf8(shown, is_control ? U' ' : code);
  }
  return shown + "'";
}

std::string excerpts(const std::vector<std::string>& texts) {
  constexpr std::size_t most_shown = 8;
  std::string list;
  for (std::size_t index = 0; index < std::min(texts.size(), most_shown); ++index)
    list.append(index == 0 ? "" : ", ").append(excerpt(texts[index]));
  if (texts.size() > most_shown) list += ", ...";
  return texts.empty() ? "none" : list;
}

}  // namespace lockstep::detail
