#include "lockstep/support/suggest.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace lockstep::detail {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string did_you_mean(std::string_view typed, std::span<const std::string> known) {
  std::string suggestion;
  std::size_t to_beat = std::max<std::size_t>(3, typed.size() / 2 + 1);
  for (const std::string& word : known) {
    const bool is_abbreviation = typed.size() >= 4 && word.starts_with(typed);
    const std::size_t distance =
        std::min(edit_distance(typed, word), is_abbreviation ? 2 : to_beat);
    if (distance >= to_beat) continue;
    to_beat = distance;
    suggestion = " (did you mean '" + word + "'?)";
  }
  return suggestion;
}

}  // namespace lockstep::detail
