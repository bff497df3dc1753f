#include "lockstep/sim/jobs/job.hpp"

#include <map>
#include <stdexcept>

namespace lockstep {
namespace {

std::map<std::string, const JobKind*, std::less<>>& kinds_by_name() {
  static std::map<std::string, const JobKind*, std::less<>> kinds;
  return kinds;
}

}  // namespace

JobKind::JobKind(std::string_view name, Function function, Threads threads)
    : name_(name), function_(function), threads_(threads) {
  if (!kinds_by_name().emplace(name_, this).second) {
    throw std::logic_error("two kinds of job are named " + name_);
  }
}

const JobKind& JobKind::named(std::string_view name) {
  const auto found = kinds_by_name().find(name);
  if (found == kinds_by_name().end()) {
    throw std::logic_error("this rank knows no job named " + std::string(name));
  }
  return *found->second;
}

}  // namespace lockstep
