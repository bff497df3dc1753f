#include <fmt/format.h>

#include "lockstep/cli/commands/commands.hpp"
#include "lockstep/sim/generators/generator.hpp"

namespace lockstep::detail {
namespace {

void print_settings(const std::vector<SettingSpec>& specs) {
  for (const SettingSpec& spec : specs) {
    const std::string fallback = spec.fallback ? to_text(*spec.fallback) : "";
    fmt::print("    {:<28}{}{}\n", fallback.empty() ? spec.name : spec.name + " = " + fallback,
               spec.help,
               spec.choices.empty() ? "" : fmt::format(" ({})", fmt::join(spec.choices, ", ")));
  }
}

}  // namespace

ExitStatus algorithms_command(const CommandContext& context, const Arguments& /*arguments*/) {
  if (!context.ranks.is_root()) return ExitStatus::success;
  for (const Algorithm& algorithm : context.registry.algorithms()) {
    fmt::print("{:<22}{}\n", algorithm.name + ' ', algorithm.summary);
    print_settings(algorithm.settings);
  }
  fmt::print("\nSettings of every algorithm:\n");
  print_settings(common_settings());
  fmt::print("\nSettings of every spanner algorithm:\n");
  print_settings(spanner_settings());
  fmt::print("\nGenerators (all take seed=S, weights=LOW..HIGH and directed=true):\n");
  for (const GeneratorHelp& generator : generator_help()) {
    fmt::print("    {:<40}{}\n", generator.example + ' ', generator.description);
  }
  return ExitStatus::success;
}

}  // namespace lockstep::detail
