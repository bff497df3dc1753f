#include "lockstep/sim/io/tokens.hpp"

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
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc::invalid_argument || stop != end) return std::nullopt;
  if (error != std::errc{}) return std::numeric_limits<double>::quiet_NaN();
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
  return is_one_of(lower_case(text), {"", "na", "n/a", "#n/a", "null", "none", "-", "?"});
}

void append_utf8(std::string& out, char32_t code_point) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  int following = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80U >> following) | (code_point >> (6 * following)));
  while (following-- > 0) out += static_cast<char>(0x80 | ((code_point >> (6 * following)) & 0x3F));
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (shown.size() > longest && starts_character) return shown + "...'";
    shown += byte < 0x20 || byte == 0x7F ? ' ' : c;
  }
  return shown + "'";
}

}  // namespace lockstep::detail
