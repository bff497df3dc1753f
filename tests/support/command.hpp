// Runs the built programs as a user would.
#pragma once

#include <fcntl.h>
#include <gmock/gmock.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {

struct Finished {
  /// The exit status, or 128 plus the signal.
  int status = 0;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }

  friend std::ostream& operator<<(std::ostream& stream, const Finished& finished) {
    return stream << "status " << finished.status << "\n" << finished.out << finished.err;
  }
};

/// A shell command line that is running. It should `exec` a program that is to be signalled.
class Process {
 public:
  explicit Process(const std::string& line) {
    std::string shell = "/bin/sh";
    std::string flag = "-c";
    std::string script = "exec </dev/null >" + logs_ / "out" + " 2>" + logs_ / "err" + "; " + line;
    const std::array<char*, 4> arguments = {shell.data(), flag.data(), script.data(), nullptr};
    if (posix_spawn(&id_, shell.c_str(), nullptr, nullptr, arguments.data(), environ) != 0) {
      throw std::runtime_error("cannot start " + line);
    }
  }

  pid_t id() const { return id_; }

  Finished wait() const {
    int status = 0;
    waitpid(id_, &status, 0);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            read_file(logs_ / "out"), read_file(logs_ / "err")};
  }

 private:
  TempDir logs_;
  pid_t id_ = 0;
};

/// One rank runs without mpirun.
inline std::string command_line(const std::string& arguments, int ranks = 1,
                                const std::string& program = LOCKSTEP_BINARY) {
  const std::string launcher = ranks == 1 ? "" : LOCKSTEP_MPIRUN " -n " + std::to_string(ranks);
  return "exec " + launcher + " " + program + " " + arguments;
}

inline Finished call(const std::string& arguments, int ranks = 1) {
  return Process(command_line(arguments, ranks)).wait();
}

/// The same from inside a folder.
inline Finished call_in(const TempDir& dir, const std::string& arguments, int ranks = 1) {
  return Process("cd " + dir / "" + " && " + command_line(arguments, ranks)).wait();
}

/// Matches a Finished with this status that printed `text` exactly once.
MATCHER_P2(ExitsWith, status, text, "") {
  const std::string printed = arg.out + arg.err;
  const std::size_t first = printed.find(text);
  return arg.status == status && first != std::string::npos &&
         printed.find(text, first + 1) == std::string::npos;
}

MATCHER(Succeeds, "") { return arg.status == 0; }

inline nlohmann::json summary_in(const std::string& directory) {
  return nlohmann::json::parse(read_file(directory + "/summary.json"));
}

inline void expect_same_run(const std::string& first, const std::string& second) {
  EXPECT_EQ(summary_in(first).at("digest"), summary_in(second).at("digest"));
  for (const char* file : {"/spanner.csv", "/rounds.csv"}) {
    EXPECT_TRUE(read_file(first + file) == read_file(second + file)) << file;
  }
}

}  // namespace lockstep::testing
