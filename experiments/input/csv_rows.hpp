#pragma once

#include <functional>
#include <istream>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::experiments::detail {

using Fields = std::vector<std::string_view>;

/// The first of comma, semicolon and tab in the first line, or else a comma.
char separator_of(std::string_view table);

/// For a stream at its start: passes the mark that a spreadsheet may have put there.
void skip_byte_order_mark(std::istream& text);

/// Gives `visit` each row of CSV text, the header first, with its line. Fields that are empty at
/// the end are dropped, and blank lines skipped. Throws InputError, naming `source`, on bad quotes.
void for_each_row(std::istream& text, std::string_view source, char separator,
                  const std::function<void(const Fields&, std::uint64_t line)>& visit);

}  // namespace lockstep::experiments::detail
