#include "lockstep/experiments/sweep/dispatch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <thread>

#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/experiments/sweep/code_identity.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/support/file.hpp"
#include "lockstep/support/interruption.hpp"
#include "lockstep/support/parallel_for.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::chrono::milliseconds poll_interval{1};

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

Dispatcher::Dispatcher(const Context& context, const SweepPlan& plan,
                       lockstep::detail::JobStore& journal)
    : context_(context),
      journal_(journal),
      own_worker_(context.registry, plan.named_columns, context.ranks.threads(0)),
      progress_(context.show_progress),
      program_hash_(hash_of_program(context, journal.size() != 0)),
      named_columns_(plan.named_columns) {}

// An empty task dismisses a rank.
Dispatcher::~Dispatcher() {
  for (int rank = 1; rank < context_.ranks.size(); ++rank) {
    if (at_work_.contains(rank)) context_.ranks.receive(rank);
    context_.ranks.send(rank, {});
  }
}

const Bytes& Dispatcher::files_of(const Settings& settings) {
  std::string key = settings.text("input_table");
  for (const EdgeFile& file :
       edge_files_of(context_.registry.problem_of(settings.text("algorithm")), settings)) {
    key += '\n' + file.path;
  }
  if (!is_generator(settings.text("graph"))) {
    for (const auto& specs : {graph_settings(), column_settings()}) {
      for (const SettingSpec& spec : specs)
        key += '\n' + to_text(settings.value(spec.name).value_or(""));
    }
    const GraphSource source = context_.registry.source_for(settings);
    key += fmt::format("{}{}", source.keeps_parallel_links(), source.may_leave_pairs_unlisted);
  }
  if (!files_.contains(key)) files_.emplace(key, pack_files(context_, settings));
  return files_.at(key);
}

/// An algorithm's own setting may name a file that it reads.
std::uint64_t Dispatcher::hash_of_named_files(const Settings& settings) {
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

/// Of all that fixes a run's result. A file counts by its content.
Dispatcher::Key Dispatcher::key_of(Settings settings) {
  using lockstep::detail::hash64;
  const std::uint64_t of_files = hash64(
      files_of(settings), lockstep::detail::mix(program_hash_, hash_of_named_files(settings)));
  if (!is_generator(settings.text("graph"))) settings.set("graph", "");
  settings.set("threads", std::int64_t{0});
  settings.set("memory_limit", std::int64_t{0});
  std::string text = to_toml(settings);
  if (const Problem* problem = context_.registry.problem_of(settings.text("algorithm"))) {
    for (const Reference& reference : problem->references()) {
      if (std::ranges::count(named_columns_, reference.name) != 0) text += reference.name;
    }
  }
  return lockstep::detail::hash128(bytes_of(text), of_files);
}

// Among several ranks the root's own runs go on a thread, so that it is free to hand out the next.
void Dispatcher::start(int rank, const Settings& settings, const Key& key) {
  Bytes task = pack_task(settings, files_of(settings));
  at_work_.emplace(rank, key);
  if (rank != 0) return context_.ranks.send(rank, task);
  const bool has_others = context_.ranks.size() > 1 && lockstep::detail::threads_allowed();
  own_run_ =
      std::async(has_others ? std::launch::async : std::launch::deferred,
                 [this, own_task = std::move(task)] { return own_worker_.perform(own_task); });
}

void Dispatcher::collect() {
  const std::optional<int> sender = context_.ranks.waiting_sender();
  if (!sender && !own_run_.valid()) return std::this_thread::sleep_for(poll_interval);
  if (!sender && own_run_.wait_for(poll_interval) == std::future_status::timeout) return;
  const Key key = at_work_.extract(sender.value_or(0)).mapped();
  const Bytes result = sender ? context_.ranks.receive(*sender) : own_run_.get();
  finished_[key] = Json::parse(text_of(result));
  if (!finished_[key].contains("error")) journal_.put(key, result);
}

std::vector<Json> Dispatcher::perform(const std::vector<PlannedRun>& runs) {
  std::vector<Json> results(runs.size());
  std::vector<std::optional<Key>> keys(runs.size());
  std::vector<std::size_t> to_do;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    try {
      keys[run] = key_of(runs[run].settings);
    } catch (const std::exception& error) {
      results[run] = {{"error", error.what()}};
      continue;
    }
    const Key key = keys[run].value();
    if (finished_.try_emplace(key).second) {
      if (!journal_.contains(key)) {
        to_do.push_back(run);
        continue;
      }
      finished_[key] = Json::parse(text_of(journal_.get(key)));
      from_earlier_start_.insert(key);
    }
    reused_ += from_earlier_start_.count(key);
  }

  while (!to_do.empty() || !at_work_.empty()) {
    // From the end, where the largest runs usually are.
    for (int rank = context_.ranks.size(); rank-- > 0 && !to_do.empty();) {
      if (at_work_.contains(rank)) continue;
      start(rank, runs[to_do.back()].settings, keys[to_do.back()].value());
      to_do.pop_back();
    }
    collect();
    lockstep::detail::throw_if_cancelled();
    if (progress_.due()) {
      progress_.show(fmt::format("{} of {} runs done",
                                 finished_.size() - to_do.size() - at_work_.size(),
                                 finished_.size()));
    }
  }
  progress_.clear();
  for (std::size_t run = 0; run < runs.size(); ++run) {
    if (const auto& key = keys[run]) results[run] = finished_.at(*key);
  }
  return results;
}

void serve_sweep(const Context& context, const SweepPlan& plan) {
  const Communicator& ranks = context.ranks;
  Worker worker(context.registry, plan.named_columns, ranks.threads(0));
  for (Bytes task = ranks.receive(0); !task.empty(); task = ranks.receive(0)) {
    ranks.send(0, worker.perform(task));
  }
}

}  // namespace lockstep::experiments::detail
