#include "lockstep/experiments/sweep/dispatch.hpp"

#include <fmt/format.h>

#include <thread>

#include "lockstep/support/interruption.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::chrono::milliseconds poll_interval{1};

}  // namespace

Dispatcher::Dispatcher(const Context& context, const SweepPlan& plan, const Team& team,
                       RunTable& table, SweepDirectory& directory)
    : context_(context),
      team_(team),
      table_(table),
      directory_(directory),
      own_worker_(context, team, plan.named_columns),
      keys_(context, plan.named_columns, directory.journal().size() != 0),
      progress_(context.show_progress) {
  progress_.hurry();
}

// An empty task dismisses a team.
Dispatcher::~Dispatcher() {
  if (own_run_.valid()) own_run_.wait();
  own_worker_.dismiss_team();
  for (const int leader : team_.leaders) {
    if (leader == 0) continue;
    if (at_work_.contains(leader)) context_.ranks.receive(leader);
    context_.ranks.send(leader, {});
  }
}

void Dispatcher::look_up(std::size_t run) {
  const Settings settings = table_.settings_of(run);
  RunKey key{};
  try {
    key = keys_.key_of(settings);
  } catch (const std::exception& error) {
    return finish(run, settings, {{"error", error.what()}});
  }
  directory_.keep_inputs(context_.registry, settings);
  if (const auto failed = errors_.find(key); failed != errors_.end())
    return finish(run, settings, {{"error", failed->second}});
  if (directory_.journal().contains(key)) {
    reused_ += made_.contains(key) ? 0 : 1;
    return finish(run, settings, Json::parse(text_of(directory_.journal().get(key))));
  }
  if (!waiting_.contains(key)) to_do_.push_back(key);
  waiting_.emplace(key, run);
}

void Dispatcher::finish(std::size_t run, const Settings& settings, const Json& result) {
  table_.finish(run, settings, result);
  ++finished_;
  for (const std::string warning : result.value("warnings", Json::array())) {
    if (!warnings_.insert(warning).second) continue;
    progress_.clear();
    context_.warn(warning);
  }
}

Bytes Dispatcher::take_task(int leader) {
  // The largest runs are usually the last, and several teams end sooner if they start with those.
  const bool from_end = team_.leaders.size() > 1;
  const RunKey key = from_end ? to_do_.back() : to_do_.front();
  const Settings settings = table_.settings_of(waiting_.find(key)->second);
  Bytes task = pack_task(settings, keys_.files_of(settings));
  from_end ? to_do_.pop_back() : to_do_.pop_front();
  at_work_.emplace(leader, key);
  return task;
}

void Dispatcher::take_result(int leader, ByteView result) {
  const RunKey key = at_work_.extract(leader).mapped();
  // A run that was cancelled has not failed.
  lockstep::detail::throw_if_cancelled();
  const Json summary = Json::parse(text_of(result));
  if (summary.contains("error")) {
    errors_.emplace(key, summary["error"]);
  } else {
    directory_.journal().put(key, result);
    made_.insert(key);
  }
  while (const auto entry = waiting_.extract(key))
    finish(entry.mapped(), table_.settings_of(entry.mapped()), summary);
}

// The root must stay free to hand out tasks. Its run goes on a thread if that makes no MPI call,
// and otherwise calls back between rounds.
void Dispatcher::perform_own_task() {
  Bytes task = take_task(0);
  if (team_.ranks.size() == 1 && team_.leaders.size() > 1 && lockstep::detail::threads_allowed()) {
    own_run_ = std::async(std::launch::async, [this, own_task = std::move(task)] {
      return own_worker_.perform(own_task);
    });
    return;
  }
  std::exception_ptr failure;
  auto beat = lockstep::detail::Progress::reporting_to([&](std::string_view status) {
    try {
      if (!failure) attend(status);
    } catch (...) {
      // It is no failure of the run, whose other ranks would not share it.
      failure = std::current_exception();
    }
  });
  take_result(0, own_worker_.perform(task, &beat).value());
  if (failure) std::rethrow_exception(failure);
}

void Dispatcher::attend(std::string_view status_of_own_run) {
  const Communicator& ranks = context_.ranks;
  while (const std::optional<int> sender = ranks.waiting_sender())
    take_result(*sender, ranks.receive(*sender));
  for (const int leader : team_.leaders) {
    if (leader != 0 && !to_do_.empty() && !at_work_.contains(leader))
      ranks.send(leader, take_task(leader));
  }
  directory_.update_results(table_, finished_);
  if (!progress_.due()) return;
  progress_.show(fmt::format("{} of {} runs done{}{}", finished_, table_.runs().size(),
                             status_of_own_run.empty() ? "" : "; ", status_of_own_run));
}

void Dispatcher::perform_from(std::size_t first) {
  for (std::size_t run = first; run < table_.runs().size(); ++run) {
    look_up(run);
    lockstep::detail::throw_if_cancelled();
    if (progress_.due())
      progress_.show(fmt::format("{} of {} runs done", finished_, table_.runs().size()));
  }
  for (attend(); !to_do_.empty() || !at_work_.empty(); attend()) {
    if (own_run_.valid()) {
      if (own_run_.wait_for(poll_interval) == std::future_status::ready)
        take_result(0, own_run_.get().value());
    } else if (!to_do_.empty()) {
      perform_own_task();
    } else {
      std::this_thread::sleep_for(poll_interval);
    }
    lockstep::detail::throw_if_cancelled();
  }
  progress_.clear();
}

void serve_sweep(const Context& context, const SweepPlan& plan, const Team& team) {
  const bool leads = team.ranks.is_root();
  Worker worker(context, team, plan.named_columns);
  while (const auto result = worker.perform(leads ? context.ranks.receive(0) : Bytes())) {
    if (leads) context.ranks.send(0, *result);
  }
}

}  // namespace lockstep::experiments::detail
