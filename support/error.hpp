#pragma once

#include <stdexcept>

namespace lockstep {

/// Bad usage or input. The message names the cause, with file and line where there is one.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A node program did what the model forbids, such as sending twice over one edge in a round.
class ModelViolation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

/// What only a check finds in a node program. Faults in the network are no excuse for it.
class Mistake : public ModelViolation {
 public:
  using ModelViolation::ModelViolation;
};

}  // namespace detail
}  // namespace lockstep
