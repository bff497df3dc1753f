// What the environment says of how this process was started.
#pragma once

#include <string_view>

namespace lockstep::detail {

struct Launch {
  /// The tasks that were started together, or 0 where the launcher does not say.
  int tasks = 1;
  /// The variable that gave `tasks`.
  std::string_view variable{};
  /// Whether the launcher offers MPI a way to find the other tasks.
  bool offers_rendezvous = false;

  /// A lone task has no use for MPI, and could start it only once in its shell.
  bool needs_mpi() const { return tasks != 1 && offers_rendezvous; }

  /// Throws InputError, saying how to start the program, if there are more tasks than `ranks`.
  void require_all_seen(int ranks) const;
};

Launch find_launch();

}  // namespace lockstep::detail
