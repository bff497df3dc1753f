#include "lockstep/sim/jobs/job_runner.hpp"

#include <fmt/format.h>

#include <set>

#include "lockstep/sim/jobs/assignment.hpp"
#include "lockstep/sim/jobs/job_queue.hpp"
#include "lockstep/sim/jobs/workshop.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {
namespace {

constexpr double seconds_between_tallies = 0.5;

/// What a rank tells the root while it works.
enum class Notice : std::uint8_t { result, result_cut_short, tally, all_done };

Bytes tally_notice(Notice kind, const JobTally& tally) {
  return ByteWriter()
      .plain(kind)
      .number(tally.done)
      .plain(tally.work_done)
      .number(tally.edges)
      .text(tally.phase)
      .take();
}

/// The root's side of a batch: it archives results, and adds up how far the ranks are.
class Registrar {
 public:
  Registrar(const Communicator& ranks, JobStore& store)
      : ranks_(ranks), store_(store), tallies_(ranks.size()), at_work_(ranks.size()) {}

  void take(int from, ByteView notice) {
    ByteReader reader(notice);
    const auto kind = reader.plain<Notice>();
    if (kind == Notice::tally || kind == Notice::all_done) {
      tallies_[from] = {reader.number(), reader.plain<double>(), reader.number(),
                        std::string(reader.text())};
      if (kind == Notice::all_done) --at_work_;
      return;
    }
    const auto key = reader.plain<Hash128>();
    if (kind == Notice::result_cut_short) return store_.hold(key, copy_of(reader.rest()));
    if (failure_) return;
    try {
      home_of(key, ranks_) == 0 ? store_.put(key, reader.rest())
                                : store_.archive(key, reader.rest());
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  void take_what_waits() {
    while (const auto sender = at_work_ > 0 ? ranks_.waiting_sender() : std::nullopt)
      take(*sender, ranks_.receive(*sender));
  }

  bool awaits_more() const { return at_work_ > 0; }
  std::exception_ptr failure() const { return failure_; }

  std::string status(std::uint64_t jobs, std::uint64_t work) const {
    JobTally all;
    for (const JobTally& tally : tallies_) {
      all = {all.done + tally.done, all.work_done + tally.work_done, all.edges + tally.edges,
             all.phase.empty() ? tally.phase : all.phase};
    }
    const double share = all.work_done / std::max(1.0, static_cast<double>(work));
    std::string line = fmt::format(
        "{}, {:.0f}% done", all.phase.empty() ? "local computations" : all.phase, 100 * share);
    if (jobs > 1) line += fmt::format(" ({} of {} jobs)", all.done, jobs);
    if (all.edges > 0) line += fmt::format(", {} edges so far", all.edges);
    if (share > 0.02)
      line += fmt::format(", about {:.0f} s left", clock_.seconds() * (1 - share) / share);
    return stop_requested() ? "stopping; " + line : line;
  }

 private:
  const Communicator& ranks_;
  JobStore& store_;
  std::vector<JobTally> tallies_;
  int at_work_;
  std::exception_ptr failure_;
  Stopwatch clock_;
};

}  // namespace

JobRunner::JobRunner(Communicator ranks, unsigned threads, JobStore& store, Progress& progress,
                     std::function<std::string()> describe, std::function<Deadline()> deadline)
    : ranks_(std::move(ranks)),
      threads_(threads),
      store_(store),
      progress_(progress),
      describe_(std::move(describe)),
      deadline_(std::move(deadline)) {}

std::vector<Bytes> JobRunner::run(std::vector<Job> jobs) {
  store_.share_out(ranks_);
  const std::size_t count = jobs.size();
  const Requests requests = ask_homes(jobs);
  Batch batch;
  const std::vector<Bytes> orders = assign(requests, batch);
  if (batch.jobs > 0) solve(hand_over(std::move(jobs), orders), batch);
  return answer(requests, count);
}

Bytes JobRunner::run_for_root(const JobKind& kind, Bytes input,
                              std::function<Bytes(ByteView input)> under_way) {
  JobQueue queue;
  if (ranks_.is_root()) queue.submit(kind, std::move(input), 0);
  std::vector<Job> jobs = queue.take_batch();
  if (!jobs.empty()) jobs.front().under_way = std::move(under_way);
  std::vector<Bytes> results = run(std::move(jobs));
  return results.empty() ? Bytes() : std::move(results.front());
}

JobRunner::Requests JobRunner::ask_homes(const std::vector<Job>& jobs) const {
  std::vector<ByteWriter> parts(ranks_.size());
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    parts[home_of(jobs[job].key, ranks_)].plain(
        Request{jobs[job].key, jobs[job].input.size(), job});
  }
  Requests requests;
  for (const Bytes& part : ranks_.all_to_all(take_all(parts)))
    requests.push_back(array_from<Request>(part));
  return requests;
}

/// Returns, from each home, which of this rank's jobs are to be solved, and where.
std::vector<Bytes> JobRunner::assign(const Requests& requests, Batch& batch) {
  std::vector<std::pair<std::size_t, std::uint64_t>> holders_and_jobs;
  std::vector<std::uint64_t> sizes;
  std::set<Hash128> seen;
  std::array<std::uint64_t, 4> totals{};
  auto& [unsolved, work, reused, is_sealed] = totals;
  for (std::size_t holder = 0; holder < requests.size(); ++holder) {
    for (const Request& request : requests[holder]) {
      if (store_.contains(request.key) || !seen.insert(request.key).second) {
        ++reused;
        continue;
      }
      holders_and_jobs.emplace_back(holder, request.job);
      sizes.push_back(request.input_size);
      work += request.input_size;
    }
  }
  unsolved = sizes.size();
  is_sealed = store_.sealed() ? 1 : 0;
  ranks_.sum(totals);
  reused_ += reused;
  batch = {unsolved, work};
  if (unsolved == 0) return {};
  if (is_sealed != 0) throw UnrecordedJob();

  const std::vector<int> solvers = assign_jobs(ranks_, sizes);
  std::vector<ByteWriter> orders(ranks_.size());
  for (std::size_t index = 0; index < solvers.size(); ++index) {
    orders[holders_and_jobs[index].first]
        .number(holders_and_jobs[index].second)
        .number(solvers[index]);
  }
  return ranks_.all_to_all(take_all(orders));
}

std::vector<Job> JobRunner::hand_over(std::vector<Job> jobs, std::span<const Bytes> orders) const {
  std::vector<Job> own;
  std::vector<ByteWriter> writers(ranks_.size());
  for (const Bytes& from_home : orders) {
    for (ByteReader reader(from_home); !reader.done();) {
      Job job = std::move(jobs[reader.number()]);
      const auto solver = reader.number<int>();
      if (solver == ranks_.rank() || job.kind->stays_with_caller() || job.under_way) {
        own.push_back(std::move(job));
      } else {
        writers[solver].text(job.kind->name()).blob(job.input).plain(job.key);
      }
    }
  }
  for (const Bytes& part : ranks_.all_to_all(take_all(writers))) {
    for (ByteReader reader(part); !reader.done();) {
      own.push_back(
          {&JobKind::named(reader.text()), copy_of(reader.blob()), reader.plain<Hash128>()});
    }
  }
  return own;
}

void JobRunner::solve(std::vector<Job> jobs, Batch batch) {
  Workshop workshop(std::move(jobs), threads_, deadline_());
  Registrar registrar(ranks_, store_);
  const auto tell_root = [&](ByteView notice) {
    ranks_.is_root() ? registrar.take(0, notice) : ranks_.send(0, notice);
  };
  std::vector<ByteWriter> to_homes(ranks_.size());
  std::vector<Workshop::Finished> finished;
  Stopwatch since_tally;
  for (bool at_work = true; at_work || (ranks_.is_root() && registrar.awaits_more());) {
    const bool was_at_work = std::exchange(at_work, workshop.collect(finished));
    for (const auto& [key, result, is_cut_short] : finished) {
      const int home = home_of(key, ranks_);
      if (home != 0) to_homes[home].plain(key).blob(result);
      if (home == 0 || (store_.is_archived() && !is_cut_short)) {
        tell_root(ByteWriter()
                      .plain(is_cut_short ? Notice::result_cut_short : Notice::result)
                      .plain(key)
                      .raw(result));
      }
    }
    if (was_at_work && (!at_work || since_tally.seconds() >= seconds_between_tallies)) {
      tell_root(tally_notice(at_work ? Notice::tally : Notice::all_done, workshop.tally()));
      since_tally = {};
    }
    if (!ranks_.is_root()) continue;
    registrar.take_what_waits();
    if (registrar.failure()) workshop.cancel();
    if (progress_.due())
      progress_.show(describe_() + ": " + registrar.status(batch.jobs, batch.work));
  }
  ranks_.agree([&] {
    if (registrar.failure()) std::rethrow_exception(registrar.failure());
    if (workshop.failure()) std::rethrow_exception(workshop.failure());
  });
  for (const Bytes& part : ranks_.all_to_all(take_all(to_homes))) {
    for (ByteReader reader(part); !reader.done();) {
      const auto key = reader.plain<Hash128>();
      store_.hold(key, copy_of(reader.blob()));
    }
  }
  solved_ += batch.jobs;
}

std::vector<Bytes> JobRunner::answer(const Requests& requests, std::size_t count) const {
  std::vector<Bytes> results(count);
  std::vector<ByteWriter> answers(ranks_.size());
  ranks_.agree([&] {
    for (int asker = 0; asker < ranks_.size(); ++asker) {
      for (const Request& request : requests[asker]) {
        if (asker == ranks_.rank()) {
          results[request.job] = store_.get(request.key);
        } else {
          answers[asker].number(request.job).blob(store_.get(request.key));
        }
      }
    }
  });
  for (const Bytes& part : ranks_.all_to_all(take_all(answers))) {
    for (ByteReader reader(part); !reader.done();) {
      const std::uint64_t job = reader.number();
      results[job] = copy_of(reader.blob());
    }
  }
  return results;
}

}  // namespace lockstep::detail
