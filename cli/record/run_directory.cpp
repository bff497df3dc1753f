#include "lockstep/cli/record/run_directory.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <thread>

#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/file.hpp"
#include "lockstep/sim/support/progress.hpp"

namespace lockstep::detail {

namespace fs = std::filesystem;

namespace {

/// The ranks of a killed mpirun live on for a moment.
constexpr double lock_patience_s = 10;

}  // namespace

DirectoryLock::DirectoryLock(const fs::path& directory) {
  std::error_code error;
  fs::create_directories(directory, error);
  if (!error) {
    descriptor_ = open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor_ < 0) error.assign(errno, std::generic_category());
  }
  if (error == std::errc::no_space_on_device) throw std::system_error(error, directory.string());
  if (error) {
    throw InputError(
        fmt::format("cannot make the directory {}: {}", directory.string(), error.message()));
  }
  // Other errors mean a file system without locks, which is no reason not to run.
  for (const Stopwatch clock; flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;) {
    if (clock.seconds() > lock_patience_s) {
      close(descriptor_);
      throw InputError(
          fmt::format("{} is in use by a run that is still going", directory.string()));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

DirectoryLock::~DirectoryLock() { close(descriptor_); }

fs::path unused_directory(std::string_view stem) {
  fs::path candidate = fs::path("runs") / stem;
  for (int number = 2; fs::exists(candidate); ++number) {
    candidate = fs::path("runs") / fmt::format("{}-{}", stem, number);
  }
  return candidate;
}

void refuse_to_overwrite(const fs::path& directory) {
  if (!fs::exists(directory)) return;
  if (!fs::is_directory(directory)) throw InputError(directory.string() + " is not a directory");
  if (fs::is_empty(directory)) return;
  const bool unfinished =
      fs::exists(directory / run_file::config) && !fs::exists(directory / run_file::summary);
  throw InputError(
      fmt::format("{} already exists; choose another --out{} or overwrite it with --force",
                  directory.string(), unfinished ? ", finish it with --resume," : ""));
}

void remove_run_files(const fs::path& directory) {
  using namespace run_file;
  for (const std::string_view name :
       {summary, report, config, graph, jobs, rounds, spanner, vertices, senders}) {
    fs::remove(directory / name);
    fs::remove(directory / std::string(name).append(AtomicFile::draft_suffix));
  }
}

void write_stored_config(const fs::path& directory, const Settings& settings) {
  write_whole_file(directory / run_file::config,
                   fmt::format("format_version = {}\n{}", format_version, to_toml(settings)));
}

void check_format_version(std::string_view version, const fs::path& file) {
  if (version == std::to_string(format_version)) return;
  if (std::strtod(std::string(version).c_str(), nullptr) > format_version) {
    throw InputError(
        fmt::format("{} has format version {}, from a newer Lockstep; this one reads up "
                    "to version {}",
                    file.string(), version, format_version));
  }
  throw InputError(
      fmt::format("{} is damaged: '{}' is not a format version", file.string(), version));
}

Config read_run_config(const Communicator& ranks, const fs::path& file) {
  Config config = read_config(ranks, file);
  if (const auto version = config.take("format_version")) check_format_version(*version, file);
  return config;
}

}  // namespace lockstep::detail
