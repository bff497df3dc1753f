#include "lockstep/graph/io/formats/dot_lexer.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

constexpr int end_of_text = TextReader::end_of_text;

bool is_word_character(int c) { return is_letter(c) || is_digit(c) || c == '_' || c >= 0x80; }

bool at_word_character(TextReader& reader) {
  return is_word_character(reader.peek()) && !reader.at_space();
}

}  // namespace

DotToken DotLexer::next() {
  using enum DotToken::Kind;
  skip_space_and_comments();
  const int c = reader_.get();
  if (c == end_of_text) return {end, ""};
  std::string text;
  if (c == '"' || c == '<') {
    c == '"' ? read_quoted(text) : read_html(text);
    return {id, std::move(text)};
  }
  text += static_cast<char>(c);
  if (c == '-' && (reader_.peek() == '-' || reader_.peek() == '>')) {
    return {symbol, text + static_cast<char>(reader_.get())};
  }
  if (is_digit(c) || c == '-' || c == '.') {
    read_numeral(text);
    return {id, std::move(text)};
  }
  if (!is_word_character(c)) return {symbol, std::move(text)};
  while (at_word_character(reader_)) {
    reader_.append_to_token(text, reader_.get());
  }
  std::string lower = lower_case(text);
  if (is_one_of(lower, {"graph", "digraph", "subgraph", "strict", "node", "edge"}))
    return {keyword, std::move(lower)};
  return {id, std::move(text)};
}

void DotLexer::skip_space_and_comments() {
  for (reader_.skip_space();; reader_.skip_space()) {
    const std::string_view ahead = reader_.ahead(2);
    if (ahead.starts_with('#') || ahead.starts_with("//")) {
      reader_.skip_line();
    } else if (ahead.starts_with("/*")) {
      skip_block_comment();
    } else {
      return;
    }
  }
}

void DotLexer::skip_block_comment() {
  reader_.get();
  reader_.get();
  const std::uint64_t line = reader_.line();
  for (int c = reader_.get(); c != '*' || reader_.peek() != '/'; c = reader_.get()) {
    if (c == end_of_text) reader_.fail_at(line, "this comment is never closed");
  }
  reader_.get();
}

void DotLexer::read_quoted(std::string& text) {
  const std::uint64_t line = reader_.line();
  for (int c = reader_.get(); c != '"'; c = reader_.get()) {
    if (c == end_of_text) reader_.fail_at(line, "this string is never closed");
    if (c == '\\' && reader_.peek() == '\n') {
      reader_.get();
      continue;
    }
    // Only \" loses its backslash, but the second of two backslashes escapes nothing.
    if (c == '\\' && reader_.peek() == '\\') {
      reader_.append_to_token(text, reader_.get());
    } else if (c == '\\' && reader_.peek() == '"') {
      c = reader_.get();
    }
    reader_.append_to_token(text, c);
  }
}

void DotLexer::read_html(std::string& text) {
  const std::uint64_t line = reader_.line();
  for (std::size_t depth = 1;;) {
    const int c = reader_.get();
    if (c == end_of_text) reader_.fail_at(line, "this '<' is never closed");
    if (c == '<') ++depth;
    if (c == '>' && --depth == 0) return;
    reader_.append_to_token(text, c);
  }
}

// Graphviz would split 2a or 1e-05 in two, which no author means; here each is one ID.
void DotLexer::read_numeral(std::string& text) {
  while (at_word_character(reader_) || reader_.peek() == '.') {
    const int c = reader_.get();
    reader_.append_to_token(text, c);
    if (c != 'e' && c != 'E') continue;
    const std::string_view ahead = reader_.ahead(2);
    if (ahead.size() >= 2 && contains("+-", ahead[0]) && is_digit(ahead[1]))
      reader_.append_to_token(text, reader_.get());
  }
  if (text == "-" || text == ".") {
    reader_.fail(fmt::format("unexpected {}; put a name that holds it in quotes", excerpt(text)));
  }
}

}  // namespace lockstep::detail
