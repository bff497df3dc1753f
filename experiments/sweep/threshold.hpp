// The search for the least of some candidate values at which runs succeed often enough.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace lockstep::experiments::detail {

struct Tally {
  std::uint64_t successes = 0;
  std::uint64_t runs = 0;

  double rate() const { return static_cast<double>(successes) / static_cast<double>(runs); }
  /// Wilson's 95% interval for the rate.
  std::pair<double, double> interval() const;
};

/// Candidates are known by their places, in increasing order of value.
class ThresholdSearch {
 public:
  ThresholdSearch(std::size_t candidates, double rate) : candidates_(candidates), rate_(rate) {}

  /// What to try next; none once the search is over. It doubles its way up to a success, bisects
  /// below that, and then tries the next candidate and the last, where success should go on.
  std::vector<std::size_t> wanted() const;
  void record(std::size_t candidate, Tally tally) { tried_[candidate] = tally; }
  const std::map<std::size_t, Tally>& tried() const { return tried_; }

  /// The least candidate tried that reaches the rate.
  std::optional<std::size_t> least() const;
  /// A candidate above that which does not.
  std::optional<std::size_t> relapse() const;
  /// Where least() falls in 95% of resamplings of the seeds, as far as the candidates tried tell.
  /// The upper end is missing if none of them is safely above.
  std::pair<std::size_t, std::optional<std::size_t>> interval() const;

 private:
  bool reaches(const Tally& tally) const;

  std::size_t candidates_;
  double rate_;
  std::map<std::size_t, Tally> tried_;
};

}  // namespace lockstep::experiments::detail
