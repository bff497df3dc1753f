#include "lockstep/experiments/input/csv_rows.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {

char separator_of(std::string_view table) {
  const std::size_t first = table.find_first_of(",;\t\n");
  return first == table.npos || table[first] == '\n' ? ',' : table[first];
}

void skip_byte_order_mark(std::istream& text) {
  constexpr std::string_view mark = "\xef\xbb\xbf";
  std::string start(mark.size(), '\0');
  if (!text || (text.read(start.data(), std::ssize(start)) && start == mark)) return;
  text.clear();
  text.seekg(0);
}

void for_each_row(std::istream& text, std::string_view source, char separator,
                  const std::function<void(const Fields&, std::uint64_t line)>& visit) {
  using lockstep::detail::FieldSplitter;
  FieldSplitter splitter(separator);
  std::uint64_t number = 0;
  std::string record;
  for (std::string line; std::getline(text, line);) {
    ++number;
    const bool has_return = line.ends_with('\r');
    if (has_return) line.pop_back();
    const auto outcome = splitter.split(record += line);
    if (outcome == FieldSplitter::Outcome::open_quote) {
      record += has_return ? "\r\n" : "\n";
      continue;
    }
    if (outcome != FieldSplitter::Outcome::complete) break;
    if (!splitter.fields().empty()) visit(splitter.fields(), number);
    record.clear();
  }
  if (!record.empty())
    throw InputError(fmt::format("{}:{}: a quote is out of place", source, number));
}

}  // namespace lockstep::experiments::detail
