#pragma once

#include <streambuf>
#include <string>
#include <string_view>

#include "lockstep/graph/io/streams/text_reader.hpp"

namespace lockstep::detail {

/// A file's text for a JSON parser, within the limit on a string's length. Python writes NaN and
/// Infinity, which JSON lacks; they become strings that start with `number_mark`.
class JsonText : public std::streambuf {
 public:
  static constexpr std::string_view number_mark{"\0", 1};

  explicit JsonText(TextReader& reader) : reader_(reader) {}

 private:
  int_type underflow() override;
  void take_token();

  TextReader& reader_;
  std::string token_;
};

}  // namespace lockstep::detail
