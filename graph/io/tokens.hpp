// Small pieces of parsing that all formats share. Nothing here depends on the locale.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::detail {

constexpr bool is_blank(int c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
constexpr bool is_digit(int c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(int c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool contains(std::string_view text, char c) { return text.find(c) != text.npos; }

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// Text that is copied from a web page has these in place of blanks.
inline constexpr std::string_view no_break_space = "\xC2\xA0";

/// The bytes in the blank or no-break space at `text[at]`; 0 if something else is there.
constexpr std::size_t blank_length(std::string_view text, std::size_t at) {
  if (text[at] != no_break_space[0]) return is_blank(text[at]) ? 1 : 0;
  return text.substr(at).starts_with(no_break_space) ? no_break_space.size() : 0;
}

/// Removes the first blank-separated word from `text` and returns it; empty if there is none.
constexpr std::string_view take_word(std::string_view& text) {
  std::size_t begin = 0;
  while (begin < text.size() && blank_length(text, begin) > 0) begin += blank_length(text, begin);
  std::size_t end = begin;
  while (end < text.size() && blank_length(text, end) == 0) ++end;
  const std::string_view word(text.data() + begin, end - begin);
  text.remove_prefix(end);
  return word;
}

/// Removes the first line from `text` and returns it without its line end.
std::string_view take_line(std::string_view& text);

/// Strips blanks, line ends and no-break spaces.
std::string_view trim(std::string_view text);

std::string lower_case(std::string_view text);
bool equal_but_for_case(std::string_view one, std::string_view other);

/// Whether a line of a table starts with #, % or //.
bool is_comment_line(std::string_view line);

/// The bytes in the control character at `text[at]`; 0 if something else is there. Tab and line
/// feed are text. The byte-order mark, U+FFFE and U+FFFF count, since no file could hold them.
constexpr std::size_t control_length(std::string_view text, std::size_t at) {
  const auto byte = static_cast<unsigned char>(text[at]);
  if (byte < 0x80) return (byte < 0x20 && byte != '\t' && byte != '\n') || byte == 0x7F ? 1 : 0;
  const std::string_view next = text.substr(at + 1, 2);
  if (byte == 0xC2) return !next.empty() && static_cast<unsigned char>(next[0]) < 0xA0 ? 2 : 0;
  // iconv lets through codes past the last of Unicode.
  if (byte > 0xF4 || (byte == 0xF4 && next >= "\x90")) return 1 + text.substr(at + 1, 3).size();
  return byte == 0xEF && (next == "\xBB\xBF" || next == "\xBF\xBE" || next == "\xBF\xBF") ? 3 : 0;
}

/// Digits only, within 64 bits.
std::optional<std::uint64_t> parse_unsigned(std::string_view text);

/// A number with a decimal point; also "nan", "inf" and C's hexadecimal "0x1.8p+1". One beyond a
/// double's range gives NaN.
std::optional<double> parse_real(std::string_view text);

/// As parse_real, with a decimal comma allowed in place of the point.
std::optional<double> parse_real_or_comma(std::string_view text);

/// Whether a cell says that it has no value, as "NA" does.
bool is_missing_value(std::string_view text);

/// Removes the first character from `text`, which is valid UTF-8, and returns it.
char32_t take_character(std::string_view& text);

void append_utf8(std::string& out, char32_t code_point);

/// Text from a file as a message shows it: in quotes, short, and without control characters.
std::string excerpt(std::string_view text, std::size_t longest = 60);

/// The first few of these, with commas between; "none" if there are none.
std::string excerpts(const std::vector<std::string>& texts);

}  // namespace lockstep::detail
