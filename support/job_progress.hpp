// How a long job tells the waiting user where it stands. Outside a job, all this does nothing.
#pragma once

#include <atomic>
#include <cstdint>

namespace lockstep::detail {

/// Written by a job's thread, and read by the one that shows it.
struct JobProgress {
  std::atomic<const char*> phase = nullptr;
  std::atomic<double> share = 0;
  std::atomic<std::uint64_t> edges = 0;
};

/// While it exists, this thread's shares from 0 to 1 stand for a part of what they did before.
class ProgressSpan {
 public:
  ProgressSpan(double from, double to);
  /// The whole of a job.
  explicit ProgressSpan(JobProgress& progress);
  ProgressSpan(const ProgressSpan&) = delete;
  ProgressSpan& operator=(const ProgressSpan&) = delete;
  ~ProgressSpan();

  /// `phase` must be a literal. `edges` is the size of the best result so far, or 0 if it is as it
  /// was. Returns false if the job should end now, with that result.
  static bool report(const char* phase, double share, std::uint64_t edges = 0);

 private:
  const ProgressSpan* outer_;
  JobProgress* progress_ = nullptr;
  double from_ = 0;
  double width_ = 1;
};

}  // namespace lockstep::detail
