#include "lockstep/support/job_progress.hpp"

#include <algorithm>
#include <utility>

#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {
namespace {

thread_local const ProgressSpan* innermost_span = nullptr;

/// With time to spare, a search takes up to this many times its usual steps.
constexpr double most_extension = 32;

}  // namespace

ProgressSpan::ProgressSpan(double from, double to) : outer_(std::exchange(innermost_span, this)) {
  if (outer_ == nullptr) return;
  progress_ = outer_->progress_;
  from_ = outer_->from_ + from * outer_->width_;
  width_ = (to - from) * outer_->width_;
  deadlines_ = outer_->deadlines_;
  deadlines_.of_span = deadlines_.of_span.part(to < 1 ? (to - from) / (1 - from) : 1);
}

ProgressSpan::ProgressSpan(JobProgress& progress, Deadline deadline)
    : ProgressSpan(Deadlines{deadline, deadline, &progress}) {
  progress_ = &progress;
}

ProgressSpan::ProgressSpan(Deadlines deadlines)
    : outer_(std::exchange(innermost_span, this)), deadlines_(deadlines) {}

ProgressSpan::~ProgressSpan() { innermost_span = outer_; }

bool ProgressSpan::report(const char* phase, double share, std::uint64_t edges) {
  if (const ProgressSpan* span = innermost_span; span != nullptr && span->progress_ != nullptr) {
    JobProgress* heir = span->progress_->heir;
    JobProgress& shown = heir != nullptr ? *heir : *span->progress_;
    shown.phase = phase;
    shown.share = span->from_ + std::clamp(share, 0.0, 1.0) * span->width_;
    // A job may search several times, and keeps the best.
    const std::uint64_t before = shown.edges;
    if (edges != 0 && (before == 0 || edges < before)) shown.edges = edges;
  }
  throw_if_cancelled();
  return !must_end();
}

bool ProgressSpan::must_end() {
  const Deadlines own = deadlines();
  return stop_requested() || own.of_job.passed() || (own.job != nullptr && own.job->is_given_up);
}

void ProgressSpan::take_over(JobProgress& other) {
  if (innermost_span != nullptr) other.heir = innermost_span->progress_;
}

double ProgressSpan::paced(double share_of_steps) {
  const Deadline deadline = deadlines().of_span;
  return deadline.exists() ? std::max(deadline.share_used(), share_of_steps / most_extension)
                           : share_of_steps;
}

ProgressSpan::Deadlines ProgressSpan::deadlines() {
  return innermost_span != nullptr ? innermost_span->deadlines_ : Deadlines();
}

}  // namespace lockstep::detail
