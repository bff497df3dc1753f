#pragma once

#include <string>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/streams/text_reader.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {

/// Splits the record that begins with `line`. If a quote runs over further lines, `record` holds
/// them all.
inline void split_record(TextReader& input, std::string_view line, FieldSplitter& splitter,
                         std::string& record) {
  auto outcome = splitter.split(line);
  const std::uint64_t first_line = input.line();
  if (outcome == FieldSplitter::Outcome::open_quote) record = line;
  while (outcome == FieldSplitter::Outcome::open_quote) {
    if (input.line() - first_line >= max_lines_in_record || record.size() > max_line_bytes ||
        !input.next_line(line)) {
      input.fail_at(first_line, "a quote is opened and not closed");
    }
    record.append("\n").append(line);
    if (contains(line, '"')) outcome = splitter.split(record);
  }
  if (outcome == FieldSplitter::Outcome::text_after_quote) {
    input.fail_at(first_line, "text follows a closing quote; inside quotes, write a quote twice");
  }
}

}  // namespace lockstep::detail
