#include "lockstep/graph/io/formats/json_text.hpp"

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {

// A token at a time, so that the reader's line is the parser's.
JsonText::int_type JsonText::underflow() {
  token_.clear();
  reader_.skip_space();
  if (reader_.peek() == TextReader::end_of_text) return traits_type::eof();
  take_token();
  token_ += ' ';
  setg(token_.data(), token_.data(), token_.data() + token_.size());
  return traits_type::to_int_type(token_[0]);
}

void JsonText::take_token() {
  const auto is_word_part = [](int c) {
    return is_letter(c) || is_digit(c) || c == '-' || c == '+' || c == '.';
  };
  const int first = reader_.get();
  token_ += static_cast<char>(first);
  if (first == '"') {
    for (bool escaped = false; reader_.peek() != TextReader::end_of_text;) {
      const int c = reader_.get();
      reader_.append_to_token(token_, c);
      if (c == '"' && !escaped) return;
      escaped = c == '\\' && !escaped;
    }
  } else if (is_word_part(first)) {
    while (is_word_part(reader_.peek())) reader_.append_to_token(token_, reader_.get());
    if (token_ == "NaN") token_ = R"("\u0000nan")";
    if (token_ == "Infinity") token_ = R"("\u0000inf")";
    if (token_ == "-Infinity") token_ = R"("\u0000-inf")";
  }
}

}  // namespace lockstep::detail
