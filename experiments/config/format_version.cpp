#include "lockstep/experiments/config/format_version.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <string>

#include "lockstep/sim/support/error.hpp"

namespace lockstep::experiments::detail {

int checked_format(std::string_view version, const std::filesystem::path& file) {
  for (int known = 1; known <= current_format; ++known) {
    if (version == std::to_string(known)) return known;
  }
  if (std::strtod(std::string(version).c_str(), nullptr) > current_format) {
    throw InputError(
        fmt::format("{} has format version {}, from a newer Lockstep; this one reads up "
                    "to version {}",
                    file.string(), version, current_format));
  }
  throw InputError(
      fmt::format("{} is damaged: '{}' is not a format version", file.string(), version));
}

}  // namespace lockstep::experiments::detail
