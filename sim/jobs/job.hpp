// Local computation is free in the model but not on the clock. A job is a heavy one that the engine
// may run on any rank, skip when it has seen the input before, and keep in the run record.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lockstep/support/bytes.hpp"

namespace lockstep {

enum class JobTicket : std::uint32_t {};

/// A named pure function from bytes to bytes. Define it at namespace scope: other ranks find it by
/// its name. Everything that the result depends on must be in the input.
class JobKind {
 public:
  using Function = Bytes (*)(ByteView input, unsigned threads);
  /// With `callers` it runs on the thread that stepped its node, as code in an interpreter must.
  enum class Threads : std::uint8_t { one, many, callers };

  JobKind(std::string_view name, Function function, Threads threads = Threads::one);
  JobKind(const JobKind&) = delete;
  JobKind& operator=(const JobKind&) = delete;

  static const JobKind& named(std::string_view name);

  const std::string& name() const { return name_; }
  bool uses_threads() const { return threads_ == Threads::many; }
  bool stays_with_caller() const { return threads_ == Threads::callers; }
  Bytes operator()(ByteView input, unsigned threads) const { return function_(input, threads); }

 private:
  std::string name_;
  Function function_;
  Threads threads_;
};

}  // namespace lockstep
