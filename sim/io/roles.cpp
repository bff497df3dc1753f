#include "lockstep/sim/io/roles.hpp"

#include <algorithm>

#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {

bool names_a_length(std::string_view name) {
  std::string words = lower_case(name);
  std::ranges::replace_if(words, std::not_fn(is_letter), ' ');
  std::string_view rest = words;
  for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
    if (is_one_of(word, {"length", "len", "distance", "dist", "time", "duration", "latency",
                         "delay", "km", "miles", "metres", "meters", "ms", "minutes"})) {
      return true;
    }
  }
  return false;
}

}  // namespace lockstep::detail
