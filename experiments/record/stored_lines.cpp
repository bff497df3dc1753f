#include "lockstep/experiments/record/stored_lines.hpp"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <utility>

#include "lockstep/experiments/record/stored_run.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::streamsize block_bytes = 1 << 16;

bool has_odd_quotes(std::string_view text) {
  return text.find('"') != std::string_view::npos && std::ranges::count(text, '"') % 2 == 1;
}

/// Reads a block and the rest of its last row. False at the end of the file.
bool read_whole_rows(std::istream& in, std::string& rows) {
  rows.resize(block_bytes);
  in.read(rows.data(), block_bytes);
  rows.resize(static_cast<std::size_t>(in.gcount()));
  bool is_quoted = has_odd_quotes(rows);
  for (std::string line; std::getline(in, line);) {
    rows += line + '\n';
    is_quoted ^= has_odd_quotes(line);
    if (!is_quoted) break;
  }
  return !rows.empty();
}

/// False is always right.
bool may_have_field(std::string_view rows, std::string_view field) {
  const auto separates = [&](std::size_t place) {
    return place >= rows.size() || rows[place] == ',' || rows[place] == '\n' || rows[place] == '\r';
  };
  for (std::size_t place = 0; place < rows.size(); ++place) {
    // Unlike string_view::find, this does not stop at each match of the first character.
    const void* match = memmem(&rows[place], rows.size() - place, field.data(), field.size());
    if (match == nullptr) break;
    place = static_cast<std::size_t>(static_cast<const char*>(match) - rows.data());
    if ((place == 0 || separates(place - 1)) && separates(place + field.size())) return true;
  }
  return false;
}

/// Takes what precedes the first unquoted `separator` off `text`, and drops the separator.
std::string_view take_up_to(char separator, std::string_view& text) {
  bool is_quoted = false;
  std::size_t end = 0;
  for (; end < text.size() && (is_quoted || text[end] != separator); ++end)
    is_quoted ^= text[end] == '"';
  return std::exchange(text, text.substr(std::min(end + 1, text.size()))).substr(0, end);
}

}  // namespace

std::string stored_lines_naming(const std::filesystem::path& file, std::string_view field,
                                bool at_either_end) {
  require_file(file);
  std::ifstream in(file, std::ios::binary);
  std::string header;
  std::getline(in, header);
  std::string found;
  for (std::string block; read_whole_rows(in, block);) {
    if (!may_have_field(block, field)) continue;
    for (std::string_view rows = block; !rows.empty();) {
      std::string_view row = take_up_to('\n', rows);
      if (row.ends_with('\r')) row.remove_suffix(1);
      std::string_view rest = row;
      if (take_up_to(',', rest) == field || (at_either_end && take_up_to(',', rest) == field))
        found.append(row).push_back('\n');
    }
  }
  return found;
}

}  // namespace lockstep::experiments::detail
