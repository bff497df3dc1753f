#include "lockstep/experiments/config/format_version.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <string>

#include "lockstep/support/error.hpp"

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

void restore_old_settings(const Registry& registry, int format_version, Settings& settings) {
  // With the defaults spelt out, format 1 means what format 2 does.
  settings.stored_format = std::max(format_version, 2);
  if (format_version > 2) return;
  settings.set("ids", "names");
  settings.set("parallel_links", "merge");
  // Every algorithm had stretch and faults.
  for (const SettingSpec& spec : registry.headline_settings()) settings.declare(spec);
  if (const Problem* problem = registry.problem_of(settings.text("algorithm")))
    problem->restore_defaults(format_version, settings);
}

}  // namespace lockstep::experiments::detail
