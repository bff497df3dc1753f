#include "lockstep/graph/io/csv.hpp"

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep {
namespace {

/// Text that already has apostrophes before a formula counts too, so that the guard can be undone.
bool needs_formula_guard(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  if (first == text.npos || !detail::contains("=+-@\t\r\n", text[first])) return false;
  const bool negative_integer = text[0] == '-' && detail::parse_unsigned(text.substr(1));
  return !negative_integer;
}

bool needs_quotes(std::string_view text) {
  const auto is_special = [](char c) {
    return detail::is_blank(c) || c == ',' || c == ';' || c == '|' || c == '{' || c == '[' ||
           c == '#' || c == '"' || c == '\n' || c == '\r';
  };
  // A row must not pass for a comment, a repeated header, a tuple or the start of another format.
  return detail::is_no_name(text) || text == "source" || detail::contains("%/<*(", text[0]) ||
         detail::is_float_id(text) || detail::trim(text) != text ||
         std::any_of(text.begin(), text.end(), is_special);
}

/// The length of the Python tuple that `text` starts with, such as "(0, 1)"; 0 if there is none.
std::size_t tuple_length(std::string_view text) {
  constexpr std::size_t longest = 1000;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), longest); ++at) {
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return text.substr(0, at).find(", ") < at ? at + 1 : 0;
  }
  return 0;
}

}  // namespace

void append_csv_field(std::string& out, std::string_view text) {
  // Most names are numbers, and a large table's time goes here.
  if (!text.empty() && std::ranges::all_of(text, [](char c) { return detail::is_digit(c); })) {
    out += text;
    return;
  }
  const bool quoted = needs_quotes(text);
  if (quoted) out += '"';
  if (needs_formula_guard(text)) out += '\'';
  for (const char c : text) {
    if (c == '"') out += '"';
    out += c;
  }
  if (quoted) out += '"';
}

namespace detail {

std::string_view without_formula_guard(std::string_view field) {
  return field.starts_with('\'') && needs_formula_guard(field.substr(1)) ? field.substr(1) : field;
}

bool is_no_name(std::string_view cell) {
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return is_missing_value(cell) || equal_but_for_case(cell, "total") ||
         equal_but_for_case(cell, "grand total") || cell == "Sum";
}

bool is_float_id(std::string_view name) {
  return name.ends_with(".0") && parse_unsigned(name.substr(0, name.size() - 2));
}

bool FieldSplitter::ends_field(char c) const {
  return separator_ == ' ' ? is_blank(c) : c == separator_;
}

FieldSplitter::Outcome FieldSplitter::split(std::string_view record) {
  fields_.clear();
  unquoted_.clear();
  unquoted_.reserve(record.size());  // So that views into it stay valid.
  std::string_view rest = record;
  const auto skip_padding = [&] {
    while (!rest.empty() && is_blank(rest[0]) && (separator_ == ' ' || rest[0] != separator_)) {
      rest.remove_prefix(1);
    }
  };
  for (skip_padding(); !rest.empty(); skip_padding()) {
    if (separator_ == ' ' && fields_.size() >= 2) {
      if (rest[0] == '#' || rest[0] == '%') break;
      if (rest[0] == '{') {  // NetworkX's dictionary of attributes.
        fields_.push_back(trim(rest));
        break;
      }
    }
    if (rest[0] == '"') {
      if (!take_quoted(rest)) return Outcome::open_quote;
      if (separator_ != ' ') skip_padding();
      if (!rest.empty() && !ends_field(rest[0])) return Outcome::text_after_quote;
    } else {
      std::size_t length = separator_ == ' ' && rest[0] == '(' ? tuple_length(rest) : 0;
      while (length < rest.size() && !ends_field(rest[length])) ++length;
      fields_.push_back(trim(rest.substr(0, length)));
      rest.remove_prefix(length);
    }
    if (!rest.empty()) rest.remove_prefix(1);
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  return Outcome::complete;
}

bool FieldSplitter::take_quoted(std::string_view& rest) {
  const std::size_t begin = unquoted_.size();
  while (true) {
    const std::size_t quote = rest.find('"', 1);
    if (quote == rest.npos) return false;
    unquoted_ += rest.substr(1, quote - 1);
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) break;
    unquoted_ += '"';
  }
  fields_.push_back(std::string_view(unquoted_).substr(begin));
  return true;
}

}  // namespace detail
}  // namespace lockstep
