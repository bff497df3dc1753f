#pragma once

#include <string>

#include "lockstep/graph/io/streams/text_reader.hpp"

namespace lockstep::detail {

struct DotToken {
  enum class Kind { id, keyword, symbol, end };
  Kind kind = Kind::end;
  std::string text;  ///< An ID without its quotes, or a keyword in lower case.
};

/// The tokens of Graphviz's DOT language, without comments.
class DotLexer {
 public:
  explicit DotLexer(TextReader& reader) : reader_(reader) {}

  DotToken next();

 private:
  void skip_space_and_comments();
  void skip_block_comment();
  void read_quoted(std::string& text);
  void read_html(std::string& text);
  void read_numeral(std::string& text);

  TextReader& reader_;
};

}  // namespace lockstep::detail
