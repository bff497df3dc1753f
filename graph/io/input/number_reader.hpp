#pragma once

#include <optional>
#include <string_view>

#include "lockstep/graph/io/streams/text_reader.hpp"

namespace lockstep::detail {

/// Whether the text is a number with either decimal mark, and perhaps with its thousands grouped.
bool is_number(std::string_view text);

/// Reads the numbers of one file, which has one decimal mark. Most numbers show which it is, and
/// that settles what one such as 1,250 means.
class NumberReader {
 public:
  /// `mark` is '.' or ',', or 0 if the user has not said.
  NumberReader(const TextReader& file, char mark) : file_(file), mark_(mark) {}

  /// Says that a comma is the likelier mark, as it is where semicolons part the fields.
  void expect_comma() { usual_mark_ = ','; }
  /// Takes the mark from a number that is yet to be read, if it shows one.
  void learn_from(std::string_view text);

  bool has_decimal_point() const { return mark_ == '.'; }

  /// Nothing if the text is no number. Fails if it could be two.
  std::optional<double> read(std::string_view text);

 private:
  const TextReader& file_;
  char mark_;
  char usual_mark_ = '.';
};

}  // namespace lockstep::detail
