// How a long job tells the waiting user where it stands, and learns how much time it has. Outside a
// job, all this does nothing.
#pragma once

#include <atomic>
#include <cstdint>

#include "lockstep/support/deadline.hpp"

namespace lockstep::detail {

/// Written by a job's thread, and read by the one that shows it.
struct JobProgress {
  std::atomic<const char*> phase = nullptr;
  std::atomic<double> share = 0;
  std::atomic<std::uint64_t> edges = 0;
  /// Nobody wants the result any more.
  std::atomic<bool> is_given_up = false;
  /// The job that waits for this one, and is shown in its place.
  std::atomic<JobProgress*> heir = nullptr;
};

/// While it exists, this thread's shares from 0 to 1 stand for a part of what they did before.
/// Under a time limit it has the same part of the time, and of what earlier spans left over.
class ProgressSpan {
 public:
  struct Deadlines {
    Deadline of_span;
    Deadline of_job;
    const JobProgress* job = nullptr;
  };

  ProgressSpan(double from, double to);
  /// The whole of a job.
  ProgressSpan(JobProgress& progress, Deadline deadline);
  /// For a thread that helps the one that has these.
  explicit ProgressSpan(Deadlines deadlines);
  ProgressSpan(const ProgressSpan&) = delete;
  ProgressSpan& operator=(const ProgressSpan&) = delete;
  ~ProgressSpan();

  /// From now on, the job must end whatever it does in this span once the span's time is up.
  void keep_to_its_time() { deadlines_.of_job = deadlines_.of_span; }

  /// `phase` must be a literal. `edges` is the size of the best result so far, or 0 if it is as it
  /// was. Returns !must_end().
  static bool report(const char* phase, double share, std::uint64_t edges = 0);
  /// Whether the job should end now, with the best that it has.
  static bool must_end();
  /// How far a search has come that has taken this share of its steps. Under a time limit the clock
  /// sets the pace, so that an annealing is cold when its time is up.
  static double paced(double share_of_steps);
  static Deadlines deadlines();
  /// From now on, what `other` reports counts as the progress of this thread's job.
  static void take_over(JobProgress& other);

 private:
  const ProgressSpan* outer_;
  JobProgress* progress_ = nullptr;
  double from_ = 0;
  double width_ = 1;
  Deadlines deadlines_;
};

}  // namespace lockstep::detail
