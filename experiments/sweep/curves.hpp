// Figures against a key of the config or the graph's size, with the laws that they follow.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lockstep/experiments/sweep/observation.hpp"

namespace lockstep::experiments::detail {

/// Points share a series if they differ only in what sets x. Those without figures are left out.
class Curves {
 public:
  /// With an empty `x`, one is chosen. The arguments must outlive this.
  Curves(const SweepPlan& plan, const std::vector<Observation>& observations, std::string x);

  const std::string& x() const { return x_; }
  /// The figures that can be drawn, in order of appearance.
  std::vector<std::string> quantities() const;
  /// An array with a curve for each series that has the figure. With `concludes`, each that is
  /// fitted says in words what was found.
  Json curves_of(const std::string& quantity, bool concludes) const;

  struct Place {
    std::size_t series;
    /// None where the point has no value for that key.
    std::optional<double> x;
  };
  /// By observation.
  const std::vector<std::optional<Place>>& places() const { return places_; }

 private:
  bool varies(std::size_t key) const;
  void choose_x();
  std::optional<double> x_of(const Observation& seen) const;
  bool sets_x(std::size_t key) const;

  const SweepPlan& plan_;
  const std::vector<Observation>& observations_;
  /// Those with figures.
  std::vector<const Observation*> drawn_;
  std::string x_;
  std::vector<std::string> series_;
  std::vector<std::optional<Place>> places_;
};

/// For the part of a series that leaves a setting open.
std::string label_without(const std::string& label, const std::string& key);

/// A point of a curve, with the bar from the least of the values to the most unless one is given.
Json curve_point(const Json& x, const std::vector<double>& values, std::size_t invalid,
                 std::optional<std::pair<double, double>> bar = {});

}  // namespace lockstep::experiments::detail
