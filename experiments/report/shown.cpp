#include "lockstep/experiments/report/shown.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace lockstep::experiments {

std::string shown(const Json& value) {
  if (value.is_null()) return "-";
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_number()) return value.dump();
  if (value.is_number_unsigned() || (value.is_number_integer() && value >= 0)) {
    return fmt::format("{}", fmt::group_digits(value.get<std::uint64_t>()));
  }
  return fmt::format("{:.6g}", value.get<double>());
}

std::string failures_in_words(const Json& failures) {
  std::string words =
      fmt::format("{} crashed; of the messages, {} lost and {} sent to the crashed",
                  shown(failures.at("crashed")), shown(failures.at("lost_messages")),
                  shown(failures.at("messages_to_crashed")));
  if (failures.at("stalled_vertices") != 0)
    words += fmt::format("; {} survivor(s) did not finish", shown(failures["stalled_vertices"]));
  return words;
}

std::string told_in_words(const Json& told) {
  const std::string ids = told.at("ids");
  std::string words = "n, " + (ids == "none"    ? "no IDs"
                               : ids == "names" ? "IDs in the order of names"
                                                : ids + " IDs");
  words += fmt::format(", {} ports", shown(told.at("ports")));
  if (!told.at("id_exponent").is_null())
    words += ", identifiers below n^" + shown(told["id_exponent"]);
  if (told.at("max_degree") == true) words += ", the largest degree";
  if (told.value("shared_seed", false)) words += ", a seed that all share";
  for (const Json& input : told.at("inputs")) words += ", the input " + shown(input);
  return words;
}

}  // namespace lockstep::experiments
