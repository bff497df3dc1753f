#include "lockstep/sim/jobs/job_runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <queue>
#include <set>
#include <thread>

#include "lockstep/sim/support/parallel_for.hpp"

namespace lockstep::detail {
namespace {

struct Assignment {
  std::uint32_t job;
  int solver;
};

/// Solves jobs in the background, which leaves the thread that may call MPI free to do so.
class Workshop {
 public:
  Workshop(std::vector<Job> jobs, unsigned threads) : jobs_(std::move(jobs)) {
    std::ranges::sort(jobs_, std::greater(), [](const Job& job) { return job.input.size(); });
    closed_ = jobs_.empty();
    if (closed_) return;
    if (threads_allowed()) {
      foreman_ = std::jthread([this, threads] { work(threads); });
    } else {
      work(1);
    }
  }
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;
  ~Workshop() { cancel(); }

  /// Waits a moment for results, each after its key. Returns false once no more will come.
  bool collect(std::vector<Bytes>& results) {
    std::unique_lock lock(mutex_);
    all_done_.wait_for(lock, std::chrono::milliseconds(2), [&] { return closed_; });
    results = std::exchange(finished_, {});
    return !closed_;
  }

  void cancel() { cancelled_ = true; }
  std::exception_ptr failure() const { return failure_; }

 private:
  void work(unsigned threads) {
    try {
      // A job that would outlast all the smaller ones together gets every thread to itself.
      std::size_t remaining = 0;
      for (const Job& job : jobs_) remaining += job.input.size();
      std::size_t next = 0;
      for (; next < jobs_.size() && jobs_[next].kind->uses_threads() &&
             jobs_[next].input.size() * threads > remaining;
           ++next) {
        remaining -= jobs_[next].input.size();
        solve(jobs_[next], threads);
      }
      parallel_for(jobs_.size() - next, threads,
                   [&](std::size_t index) { solve(jobs_[next + index], 1); });
    } catch (...) {
      failure_ = std::current_exception();
    }
    const std::scoped_lock lock(mutex_);
    closed_ = true;
    all_done_.notify_one();
  }

  void solve(Job& job, unsigned threads) {
    if (cancelled_) return;
    Bytes result = ByteWriter().plain(job.key).raw((*job.kind)(job.input, threads)).take();
    job.input = Bytes();
    const std::scoped_lock lock(mutex_);
    finished_.push_back(std::move(result));
  }

  std::vector<Job> jobs_;
  std::mutex mutex_;
  std::condition_variable all_done_;
  std::vector<Bytes> finished_;
  bool closed_ = false;
  std::atomic<bool> cancelled_ = false;
  std::exception_ptr failure_;
  std::jthread foreman_;
};

}  // namespace

JobRunner::JobRunner(Communicator ranks, unsigned threads, JobStore& store, Progress& progress)
    : ranks_(std::move(ranks)), threads_(threads), store_(store), progress_(progress) {}

std::vector<Bytes> JobRunner::run(std::vector<Job> jobs) {
  std::vector<Request> own_requests;
  own_requests.reserve(jobs.size());
  for (const Job& job : jobs) own_requests.push_back({job.key, job.input.size()});
  RequestsByRank requests;
  for (const Bytes& part : ranks_.gather(image_of(own_requests))) {
    requests.push_back(array_from<Request>(part));
  }

  const Bytes assignment = ranks_.scatter(assign(requests));
  if (ranks_.max(store_.sealed() && assigned_ > solved_) != 0) throw UnrecordedJob();
  solve_and_store(hand_over(std::move(jobs), assignment));

  std::vector<Bytes> answers;
  ranks_.on_root([&] {
    for (const auto& of_rank : requests) {
      ByteWriter writer;
      for (const Request& request : of_rank) writer.blob(store_.get(request.key));
      answers.push_back(writer.take());
    }
  });
  const Bytes answer = ranks_.scatter(std::move(answers));
  std::vector<Bytes> results;
  for (ByteReader reader(answer); !reader.done();) results.push_back(copy_of(reader.blob()));
  return results;
}

/// Largest first, each to the rank with the least so far. The size of the input stands for the
/// work.
std::vector<Bytes> JobRunner::assign(const RequestsByRank& requests) {
  struct Unsolved {
    std::uint64_t size;
    std::size_t holder;
    std::uint32_t job;
  };
  std::vector<Unsolved> unsolved;
  std::set<Hash128> seen;
  for (std::size_t holder = 0; holder < requests.size(); ++holder) {
    for (std::uint32_t job = 0; job < requests[holder].size(); ++job) {
      const Request& request = requests[holder][job];
      if (!store_.contains(request.key) && seen.insert(request.key).second) {
        unsolved.push_back({request.input_size, holder, job});
      } else {
        ++reused_;
      }
    }
  }
  assigned_ += unsolved.size();
  std::ranges::sort(unsolved, std::greater(), &Unsolved::size);

  using Load = std::pair<std::uint64_t, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (int rank = 0; rank < ranks_.size(); ++rank) lightest.emplace(0, rank);
  std::vector<std::vector<Assignment>> by_holder(requests.size());
  for (const Unsolved& job : unsolved) {
    const auto [load, solver] = lightest.top();
    lightest.pop();
    lightest.emplace(load + job.size, solver);
    by_holder[job.holder].push_back({job.job, solver});
  }
  std::vector<Bytes> encoded;
  encoded.reserve(by_holder.size());
  for (const auto& assignments : by_holder) encoded.push_back(image_of(assignments));
  return encoded;
}

std::vector<Job> JobRunner::hand_over(std::vector<Job> jobs, ByteView assignment) const {
  std::vector<Job> own;
  std::vector<ByteWriter> writers(ranks_.size());
  for (const auto& [index, solver] : array_from<Assignment>(assignment)) {
    Job job = std::move(jobs[index]);
    if (solver == ranks_.rank()) {
      own.push_back(std::move(job));
    } else {
      writers[solver].text(job.kind->name()).blob(job.input).plain(job.key);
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

void JobRunner::keep(ByteView key_and_result) {
  ByteReader reader(key_and_result);
  const auto key = reader.plain<Hash128>();
  store_.put(key, reader.rest());
  ++solved_;
}

// Other ranks send each result to the root, and an empty message after the last.
void JobRunner::solve_and_store(std::vector<Job> jobs) {
  Workshop workshop(std::move(jobs), threads_);
  std::exception_ptr store_failure;
  const auto deliver = [&](ByteView result) {
    if (!ranks_.is_root()) return ranks_.send(0, result);
    try {
      if (!store_failure) keep(result);
    } catch (...) {
      store_failure = std::current_exception();
      workshop.cancel();
    }
  };
  int ranks_at_work = ranks_.is_root() ? ranks_.size() - 1 : 0;
  std::vector<Bytes> results;
  for (bool at_work = true; at_work || ranks_at_work > 0;) {
    at_work = workshop.collect(results);
    for (const Bytes& result : results) deliver(result);
    if (!ranks_.is_root()) continue;
    while (const auto sender = ranks_at_work > 0 ? ranks_.waiting_sender() : std::nullopt) {
      const Bytes result = ranks_.receive(*sender);
      if (result.empty()) {
        --ranks_at_work;
      } else {
        deliver(result);
      }
    }
    if (progress_.due()) {
      progress_.show(fmt::format("local computations: {} of {} done", solved_, assigned_));
    }
  }
  if (!ranks_.is_root()) ranks_.send(0, {});
  ranks_.agree([&] {
    if (store_failure) std::rethrow_exception(store_failure);
    if (workshop.failure()) std::rethrow_exception(workshop.failure());
  });
}

}  // namespace lockstep::detail
