#pragma once

#include <string_view>
#include <tuple>

#include "lockstep/algorithms/toolkit/value_bytes.hpp"
#include "lockstep/sim/engine/protocol.hpp"

namespace lockstep::toolkit {

/// A pure function as a kind of job. Its arguments and its result may have any types that can be
/// messages. Define it at namespace scope, with a name that no other has.
template <auto Function>
class JobOf;

template <class Returned, class... Parameters, Returned (*Work)(Parameters...)>
class JobOf<Work> : public JobKind {
 public:
  using Arguments = std::tuple<std::remove_cvref_t<Parameters>...>;
  using Result = Returned;

  explicit JobOf(std::string_view job_name) : JobKind(job_name, run) {}

  static Bytes input_of(const std::remove_cvref_t<Parameters>&... arguments) {
    return to_bytes(std::tie(arguments...));
  }

 private:
  static Bytes run(ByteView input, unsigned /*threads*/) {
    return to_bytes(std::apply(Work, from_bytes<Arguments>(input)));
  }
};

/// Takes no round. The node must not have sent yet in this one.
template <auto Function, class... Arguments>
Protocol<typename JobOf<Function>::Result> compute(Node& node, const JobOf<Function>& job,
                                                   const Arguments&... arguments) {
  return detail::converted(lockstep::compute(node, job, job.input_of(arguments...)),
                           from_bytes<typename JobOf<Function>::Result>);
}

}  // namespace lockstep::toolkit
