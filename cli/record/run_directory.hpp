// The folder that holds one run. summary.json is written last, so only a finished run has it.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "lockstep/cli/config/config.hpp"

namespace lockstep::detail {

/// Of everything in a run directory. Raise it, and keep reading the older ones, on any change.
inline constexpr int format_version = 1;

namespace run_file {
inline constexpr std::string_view summary = "summary.json";
inline constexpr std::string_view config = "config.toml";
inline constexpr std::string_view graph = "graph.bin";
inline constexpr std::string_view jobs = "jobs.bin";
inline constexpr std::string_view rounds = "rounds.csv";
inline constexpr std::string_view spanner = "spanner.csv";
inline constexpr std::string_view vertices = "vertices.csv";
inline constexpr std::string_view senders = "senders.csv";
inline constexpr std::string_view report = "report.html";
}  // namespace run_file

/// Keeps other Lockstep processes from writing to a directory, until this one ends or is killed.
class DirectoryLock {
 public:
  /// Makes the directory if need be. Throws InputError if it cannot, or if the directory is in use.
  explicit DirectoryLock(const std::filesystem::path& directory);
  DirectoryLock(const DirectoryLock&) = delete;
  DirectoryLock& operator=(const DirectoryLock&) = delete;
  ~DirectoryLock();

 private:
  int descriptor_ = -1;
};

/// "runs/<stem>", or the first of "runs/<stem>-2", ... that does not exist.
std::filesystem::path unused_directory(std::string_view stem);

/// Throws InputError, naming --force and --resume, unless the directory is absent or empty.
void refuse_to_overwrite(const std::filesystem::path& directory);

/// Removes a run's files, the summary first, and nothing else.
void remove_run_files(const std::filesystem::path& directory);

void write_stored_config(const std::filesystem::path& directory, const Settings& settings);

/// Throws InputError if `version` is not one that this build reads.
void check_format_version(std::string_view version, const std::filesystem::path& file);

/// Collective: a config file, which may be a run directory's.
Config read_run_config(const Communicator& ranks, const std::filesystem::path& file);

}  // namespace lockstep::detail
