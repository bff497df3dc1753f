#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace lockstep::detail {

/// Threads that stay at hand, for shifts too short to be worth starting or waking one.
class Crew {
 public:
  /// The caller's thread is member 0.
  explicit Crew(std::size_t size);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  /// Calls `shift(member)` on each member's own thread, and rethrows what one of them threw.
  void work(const std::function<void(std::size_t member)>& shift);

 private:
  void serve(std::size_t member);
  void take_shift(std::size_t member);

  /// Null sends the members home.
  const std::function<void(std::size_t)>* shift_ = nullptr;
  std::atomic<std::uint32_t> shifts_begun_ = 0;
  std::atomic<std::uint32_t> at_work_ = 0;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

}  // namespace lockstep::detail
