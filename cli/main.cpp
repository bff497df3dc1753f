#include "lockstep/cli/main.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <optional>
#include <system_error>

#include "lockstep/cli/allocation_guard.hpp"
#include "lockstep/cli/arguments.hpp"
#include "lockstep/cli/identity.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/experiments/run.hpp"
#include "lockstep/sim/engine/fatal_signals.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep {
namespace {

using detail::ExitStatus;

struct Failure {
  ExitStatus status;
  std::string message;
};

Failure classify_current_exception() {
  try {
    throw;
  } catch (const InputError& error) {
    return {ExitStatus::bad_input, error.what()};
  } catch (const experiments::Interrupted& error) {
    return {ExitStatus::interrupted, error.what()};
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::broken_pipe) detail::end_as_unread();
    return {ExitStatus::failure, error.what()};
  } catch (const std::bad_alloc&) {
    return {ExitStatus::failure, "out of memory; use more hosts, or a smaller graph"};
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
  const std::string roots = ranks.broadcast_text(own);
  ranks.agree([&] {
    if (roots == own) return;
    throw InputError(fmt::format(
        "rank 0 is version {} but rank {} is version {}; install the same build on every host",
        roots, ranks.rank(), own));
  });
}

}  // namespace

int run_command_line(int argc, char** argv, const Registry& registry) {
  detail::prepare_allocator();
  detail::prepare_streams();
  std::optional<MpiSession> session;
  try {
    const Communicator& ranks = session.emplace().world();
    refuse_mixed_builds(ranks);
    detail::catch_interrupts();
    detail::name_crashing_nodes();
    const ExitStatus status = detail::parse_and_run(argc, argv, registry, ranks);
    // mpirun kills the job at the first rank that ends badly, so the root's output must be out.
    ranks.on_root(detail::flush_output);
    return static_cast<int>(status);
  } catch (...) {
    const Failure failure = classify_current_exception();
    const bool shared = !session || session->all_ranks_failed();
    if (!shared || !session || session->world().is_root())
      detail::remark("lockstep: " + failure.message);
    std::fflush(nullptr);
    if (!shared) MpiSession::abort(static_cast<int>(failure.status));
    return static_cast<int>(failure.status);
  }
}

}  // namespace lockstep
