#include "lockstep/experiments/sweep/run_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "lockstep/experiments/config/config.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/experiments/sweep/code_identity.hpp"
#include "lockstep/experiments/sweep/references.hpp"
#include "lockstep/experiments/sweep/worker.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::experiments::detail {
namespace {

std::uint64_t hash_of_program(const Context& context, bool has_earlier_runs) {
  using lockstep::detail::hash64;
  if (!context.code_identity.empty()) return hash64(bytes_of(context.code_identity));
  if (context.registry.is_built_in()) return hash64(bytes_of(loaded_code_identity()));
  if (has_earlier_runs) {
    context.note(
        "no earlier run is reused, since nothing shows that the program is still the same; "
        "Context::code_identity can");
  }
  std::random_device entropy;
  return std::uint64_t{entropy()} << 32 | entropy();
}

}  // namespace

RunKeys::RunKeys(const Context& context, std::vector<std::string> named_columns,
                 bool has_earlier_runs)
    : context_(context),
      program_hash_(hash_of_program(context, has_earlier_runs)),
      named_columns_(std::move(named_columns)) {}

const RunKeys::Files& RunKeys::read(const Settings& settings) {
  std::string key = settings.text("input_table");
  for (const SideFile& file :
       side_files_of(context_.registry.problem_of(settings.text("algorithm")), settings)) {
    key += '\n' + file.setting + '=' + file.path;
  }
  if (!is_generator(settings.text("graph"))) {
    for (const auto& specs : {graph_settings(), column_settings()}) {
      for (const SettingSpec& spec : specs)
        key += '\n' + to_text(settings.value(spec.name).value_or(""));
    }
    const GraphSource source = context_.registry.source_for(settings);
    key += fmt::format("{}{}{}", source.keeps_parallel_links(), source.may_leave_pairs_unlisted,
                       source.needs_lengths);
  }
  if (!files_.contains(key)) {
    Bytes content = pack_files(context_, settings);
    const std::uint64_t hash = lockstep::detail::hash64(content, program_hash_);
    files_.emplace(key, Files{std::move(content), hash});
  }
  return files_.at(key);
}

/// An algorithm's own setting may name a file that it reads.
std::uint64_t RunKeys::hash_of_named_files(const Settings& settings) {
  std::uint64_t hash = 0;
  for (const auto& [spec, value] : settings.entries()) {
    if (!value || spec.type != SettingSpec::Type::text || !spec.choices.empty() ||
        is_general(spec.name)) {
      continue;
    }
    const auto [known, is_new] = named_files_.try_emplace(to_text(*value));
    if (std::error_code absent; is_new && std::filesystem::is_regular_file(known->first, absent))
      known->second =
          lockstep::detail::hash64(bytes_of(lockstep::detail::read_whole_file(known->first)));
    hash = lockstep::detail::mix(hash, known->second);
  }
  return hash;
}

RunKey RunKeys::key_of(Settings settings) {
  const std::uint64_t of_files =
      lockstep::detail::mix(read(settings).hash, hash_of_named_files(settings));
  if (!is_generator(settings.text("graph"))) settings.set("graph", "");
  settings.set("threads", std::int64_t{0});
  settings.set("memory_limit", std::int64_t{0});
  std::string text = to_toml(settings);
  for (const Reference& reference : named_references(context_.registry, settings, named_columns_))
    text += reference.name;
  return lockstep::detail::hash128(bytes_of(text), of_files);
}

}  // namespace lockstep::experiments::detail
