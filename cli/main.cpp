#include "lockstep/cli/main.hpp"

#include <fmt/core.h>

#include <csignal>
#include <cstdio>

#include "lockstep/cli/allocation_guard.hpp"
#include "lockstep/cli/arguments.hpp"
#include "lockstep/cli/identity.hpp"
#include "lockstep/sim/support/error.hpp"
#include "lockstep/sim/support/memory_limit.hpp"

namespace lockstep {
namespace {

using detail::ExitStatus;

struct Failure {
  ExitStatus status;
  std::string message;
};

Failure classify_current_exception() {
  detail::limit_allocations(0);
  try {
    throw;
  } catch (const InputError& error) {
    return {ExitStatus::bad_input, error.what()};
  } catch (const std::bad_alloc&) {
    return {ExitStatus::failure, detail::OutOfMemory("load or output").what()};
  } catch (const std::exception& error) {
    return {ExitStatus::failure, error.what()};
  } catch (...) {
    return {ExitStatus::failure, "an exception of unknown type"};
  }
}

/// Ranks of different builds could hang, or compute nonsense, at any later exchange. Every version
/// must make these same collective calls first, or the check itself would hang.
void refuse_mixed_builds(const Communicator& ranks) {
  const std::string_view own = detail::build_identity();
  const Bytes roots = ranks.broadcast(copy_of(bytes_of(own)));
  ranks.agree([&] {
    if (text_of(roots) == own) return;
    throw InputError(fmt::format(
        "rank 0 is version {} but rank {} is version {}; install the same build on every host",
        text_of(roots), ranks.rank(), own));
  });
}

}  // namespace

int run_command_line(int argc, char** argv, const Registry& registry) {
  // A file size limit should be a write error like a full disk, not a signal.
  std::signal(SIGXFSZ, SIG_IGN);
  const MpiSession session;
  const detail::CommandContext context{session.world(), registry};
  try {
    refuse_mixed_builds(context.ranks);
    const ExitStatus status = detail::parse_and_run(argc, argv, context);
    // mpirun kills the job at the first rank that ends badly, so the root's output must be out.
    context.ranks.on_root([] {
      if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to standard output");
    });
    return static_cast<int>(status);
  } catch (...) {
    const Failure failure = classify_current_exception();
    const bool shared = session.all_ranks_failed();
    if (!shared || context.ranks.is_root()) fmt::print(stderr, "lockstep: {}\n", failure.message);
    std::fflush(nullptr);
    if (!shared) MpiSession::abort(static_cast<int>(failure.status));
    return static_cast<int>(failure.status);
  }
}

}  // namespace lockstep
