#include "lockstep/cli/sweep/dispatch.hpp"

#include <fmt/core.h>

#include <future>
#include <map>
#include <thread>

#include "lockstep/cli/allocation_guard.hpp"
#include "lockstep/sim/generators/generator.hpp"
#include "lockstep/sim/support/file.hpp"

namespace lockstep::detail {
namespace {

/// A graph file as the root read it, for a rank that may not see the file.
Bytes pack_graph_file(const GraphSource& source) {
  ByteWriter edges;
  const GraphHeader header =
      read_graph_file(source, [&](auto batch) { edges.raw(std::as_bytes(batch)); });
  ByteWriter packed;
  packed.number(header.shape.vertices).number(header.shape.directed).number(header.shape.weighted);
  packed.text(header.names.serialize()).blob(image_of(header.final_id));
  return packed.text(header.first_negative_weight).raw(edges).take();
}

GraphHeader unpack_graph_file(ByteView packed, const EdgeSink& sink) {
  ByteReader reader(packed);
  GraphHeader header;
  header.shape = {reader.number<VertexId>(), reader.number() != 0, reader.number() != 0};
  header.names = VertexNames::deserialize(reader.text());
  header.final_id = array_from<VertexId>(reader.blob());
  header.first_negative_weight = reader.text();
  sink(array_from<WeightedEdge>(reader.rest()));
  return header;
}

Json error_result(const std::exception& error) { return {{"error", error.what()}}; }

/// A task is a run's number and then its graph file, if it has one. Makes no MPI call.
Bytes perform_task(ByteView task, const SweepPlan& plan, const Registry& registry, unsigned cores) {
  ByteReader reader(task);
  Settings settings = plan.runs.at(reader.number()).settings;
  if (settings.whole("threads") == 0) settings.set("threads", std::int64_t{cores});
  limit_allocations(settings.whole("memory_limit"));
  Json result;
  try {
    const Stopwatch clock;
    const auto read = [&](const EdgeSink& sink) { return unpack_graph_file(reader.rest(), sink); };
    const LoadedGraph graph =
        reader.done() ? load_shard({}, graph_source(settings)) : load_shard({}, read);
    const double load_s = clock.seconds();
    result = summarise(graph, perform_run(graph, std::move(settings), registry), load_s);
  } catch (const std::exception& error) {
    result = error_result(error);
  }
  limit_allocations(0);
  return copy_of(bytes_of(to_json_text(result)));
}

class Dispatcher {
 public:
  Dispatcher(const CommandContext& context, const SweepPlan& plan, JobStore& journal)
      : context_(context),
        plan_(plan),
        journal_(journal),
        next_(plan.runs.size()),
        busy_(context.ranks.size()) {
    outcome_.results.resize(plan.runs.size());
  }

  /// The root's own runs go on a thread, so that it is always free to hand out the next.
  SweepOutcome run() {
    const Communicator& ranks = context_.ranks;
    for (int rank = 0; rank < ranks.size(); ++rank) give_work(rank);
    Progress progress(true);
    while (at_work_ > 0) {
      if (const auto sender = ranks.waiting_sender()) {
        take_result(*sender, ranks.receive(*sender));
      } else if (!own_run_.valid()) {
        std::this_thread::sleep_for(poll_interval);
      } else if (own_run_.wait_for(poll_interval) == std::future_status::ready) {
        take_result(0, own_run_.get());
      }
      if (progress.due()) {
        const std::size_t runs = plan_.runs.size();
        progress.show(fmt::format("{} of {} runs done", runs - next_ - at_work_, runs));
      }
    }
    return std::move(outcome_);
  }

  std::exception_ptr journal_failure;

 private:
  static constexpr std::chrono::milliseconds poll_interval{2};

  struct Assignment {
    std::size_t run = 0;
    Hash128 key;
  };

  /// Empty for a generator.
  const Bytes& graph_file(const Settings& settings) {
    const GraphSource source = graph_source(settings);
    const std::string key =
        fmt::format("{}|{}|{}|{}|{}", source.spec, source.format,
                    static_cast<int>(source.direction), source.unweighted, source.weight_key);
    if (!graph_files_.contains(key)) {
      graph_files_.emplace(key, is_generator(source.spec) ? Bytes() : pack_graph_file(source));
    }
    return graph_files_.at(key);
  }

  /// Of all that fixes a run's result. A file counts by its content.
  Hash128 key_of(Settings settings, ByteView graph_file) const {
    if (!graph_file.empty()) settings.set("graph", "");
    settings.set("threads", std::int64_t{0});
    settings.set("memory_limit", std::int64_t{0});
    return hash128(bytes_of(to_toml(settings)), hash64(graph_file, program_hash_));
  }

  /// From the end, where the largest runs usually are. An empty task dismisses a rank.
  void give_work(int rank) {
    while (next_ > 0 && !journal_failure) {
      const std::size_t run = --next_;
      Bytes task;
      try {
        const Bytes& file = graph_file(plan_.runs[run].settings);
        busy_[rank] = {run, key_of(plan_.runs[run].settings, file)};
        task = ByteWriter().number(run).raw(file).take();
      } catch (const std::exception& error) {
        outcome_.results[run] = error_result(error);
        continue;
      }
      if (journal_.contains(busy_[rank].key)) {
        outcome_.results[run] = Json::parse(text_of(journal_.get(busy_[rank].key)));
        ++outcome_.reused;
        continue;
      }
      ++at_work_;
      if (rank != 0) return context_.ranks.send(rank, task);
      own_run_ = std::async(std::launch::async, [this, own_task = std::move(task)] {
        return perform_task(own_task, plan_, context_.registry, context_.ranks.own_cores());
      });
      return;
    }
    if (rank != 0) context_.ranks.send(rank, {});
  }

  void take_result(int rank, const Bytes& result) {
    --at_work_;
    const auto [run, key] = busy_[rank];
    outcome_.results[run] = Json::parse(text_of(result));
    try {
      if (!outcome_.results[run].contains("error") && !journal_failure) journal_.put(key, result);
    } catch (const std::exception&) {
      journal_failure = std::current_exception();
    }
    give_work(rank);
  }

  const CommandContext& context_;
  const SweepPlan& plan_;
  JobStore& journal_;
  /// So that results of an edited node program are never taken for those of the new one.
  std::uint64_t program_hash_ = hash64(bytes_of(read_whole_file("/proc/self/exe")));
  std::size_t next_;
  std::size_t at_work_ = 0;
  std::vector<Assignment> busy_;
  std::map<std::string, Bytes> graph_files_;
  SweepOutcome outcome_;
  std::future<Bytes> own_run_;
};

}  // namespace

SweepOutcome perform_sweep(const CommandContext& context, const SweepPlan& plan,
                           JobStore& journal) {
  const Communicator& ranks = context.ranks;
  SweepOutcome outcome;
  std::exception_ptr failure;
  if (ranks.is_root()) {
    Dispatcher dispatcher(context, plan, journal);
    outcome = dispatcher.run();
    failure = dispatcher.journal_failure;
  } else {
    for (Bytes task = ranks.receive(0); !task.empty(); task = ranks.receive(0)) {
      ranks.send(0, perform_task(task, plan, context.registry, ranks.own_cores()));
    }
  }
  ranks.agree([&] {
    if (failure) std::rethrow_exception(failure);
  });
  return outcome;
}

}  // namespace lockstep::detail
