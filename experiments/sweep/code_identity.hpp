#pragma once

#include <string>

namespace lockstep::experiments {

/// A hash of the running program's file, and of every library that it has loaded from outside the
/// system's folders. With the values that a program's algorithms were made from at run time, it
/// makes a Context::code_identity.
std::string loaded_code_identity();

}  // namespace lockstep::experiments
