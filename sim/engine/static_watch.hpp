// Finds memory that nodes share behind the model's back: the program's static variables, and the
// state of std::rand.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace lockstep::detail {

/// Only one may exist at a time.
class StaticWatch {
 public:
  /// Static variables are watched only if `code` is the main program's: a host such as Python has
  /// its own to write.
  explicit StaticWatch(const void* code);
  StaticWatch(const StaticWatch&) = delete;
  StaticWatch& operator=(const StaticWatch&) = delete;
  ~StaticWatch();

  /// Takes memory as it is now for unchanged.
  void refresh();
  /// Throws Mistake if it has changed since.
  void require_unchanged();

 private:
  /// The least that the C library takes.
  using RandState = std::array<std::int32_t, 2>;

  std::span<const std::uint64_t> statics_;
  std::vector<std::uint64_t> statics_before_;
  RandState rand_state_{};
  RandState rand_state_before_{};
  char* outer_rand_state_;
};

}  // namespace lockstep::detail
