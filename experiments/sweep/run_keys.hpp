// What tells a run from every run that might end otherwise, so that a sweep can reuse it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lockstep/experiments/config/context.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::experiments::detail {

using RunKey = lockstep::detail::Hash128;

/// On the root. It reads each of the runs' files once.
class RunKeys {
 public:
  RunKeys(const Context& context, std::vector<std::string> named_columns, bool has_earlier_runs);

  /// Of all that fixes a run's result. A file counts by its content.
  RunKey key_of(Settings settings);
  /// As pack_files gives them.
  ByteView files_of(const Settings& settings) { return read(settings).content; }

 private:
  struct Files {
    Bytes content;
    std::uint64_t hash;
  };

  const Files& read(const Settings& settings);
  std::uint64_t hash_of_named_files(const Settings& settings);

  const Context& context_;
  /// So that results of an edited node program are never taken for those of the new one.
  std::uint64_t program_hash_;
  std::vector<std::string> named_columns_;
  std::map<std::string, Files> files_;
  /// By a setting's value: the hash of the file of that name, or 0.
  std::map<std::string, std::uint64_t> named_files_;
};

}  // namespace lockstep::experiments::detail
