#include "lockstep/support/job_progress.hpp"

#include <algorithm>
#include <utility>

#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {
namespace {

thread_local const ProgressSpan* innermost_span = nullptr;

}  // namespace

ProgressSpan::ProgressSpan(double from, double to) : outer_(std::exchange(innermost_span, this)) {
  if (outer_ == nullptr) return;
  progress_ = outer_->progress_;
  from_ = outer_->from_ + from * outer_->width_;
  width_ = (to - from) * outer_->width_;
}

ProgressSpan::ProgressSpan(JobProgress& progress)
    : outer_(std::exchange(innermost_span, this)), progress_(&progress) {}

ProgressSpan::~ProgressSpan() { innermost_span = outer_; }

bool ProgressSpan::report(const char* phase, double share, std::uint64_t edges) {
  if (const ProgressSpan* span = innermost_span; span != nullptr && span->progress_ != nullptr) {
    span->progress_->phase = phase;
    span->progress_->share = span->from_ + std::clamp(share, 0.0, 1.0) * span->width_;
    // A job may search several times, and keeps the best.
    const std::uint64_t before = span->progress_->edges;
    if (edges != 0 && (before == 0 || edges < before)) span->progress_->edges = edges;
  }
  throw_if_cancelled();
  return !stop_requested();
}

}  // namespace lockstep::detail
