// A request to end searches early, with the best that they have. It is one for the whole process.
#pragma once

namespace lockstep::detail {

/// While one exists, requests are taken.
class Interruptible {
 public:
  Interruptible();
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();
};

/// Safe in a signal handler. False if nothing takes the request, or if there was one already.
bool request_stop();
bool stop_requested();

}  // namespace lockstep::detail
