#pragma once

#include <chrono>
#include <functional>
#include <string_view>

namespace lockstep::detail {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// A status line on standard error. It stays silent on short work.
class Progress {
 public:
  explicit Progress(bool enabled = false);
  /// For a part of larger work, which is given the status many times a second in place of the
  /// terminal, and can attend to other things then.
  static Progress reporting_to(std::function<void(std::string_view)> listener) {
    return Progress(std::move(listener), 0);
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  /// Whether it is time for another line. Ask first, to avoid formatting one in a hot loop.
  bool due() const { return enabled_ && clock_.seconds() >= next_due_; }
  void show(std::string_view status);
  /// For work that is known to be long: the next line is due at once.
  void hurry() { next_due_ = 0; }

  /// Runs `work` on another thread, so it must make no MPI call, and shows `status` meanwhile.
  void show_during(std::string_view status, const std::function<void()>& work);

  /// Takes the line off a terminal, before other output.
  void clear();

 private:
  Progress(std::function<void(std::string_view)> listener, double first_due)
      : listener_(std::move(listener)), enabled_(true), on_terminal_(false), next_due_(first_due) {}

  std::function<void(std::string_view)> listener_;
  bool enabled_;
  bool on_terminal_;
  bool line_showing_ = false;
  Stopwatch clock_;
  double next_due_ = 2;
};

}  // namespace lockstep::detail
