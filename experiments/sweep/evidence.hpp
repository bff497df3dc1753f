// Which laws a curve's points leave in the running.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "lockstep/experiments/sweep/law.hpp"

namespace lockstep::experiments::detail {

/// The runs at one x.
struct Mean {
  double x = 0;
  double y = 0;
  /// Of a single run.
  double deviation = 0;
  std::size_t runs = 1;
  /// The unit of its relative error: the size of y, or where that is 0 the least of the others.
  double scale = 1;
};

struct Evidence {
  /// At least three, by x, which is positive.
  std::vector<Mean> means;
  /// Where all values are whole numbers, the greatest step that divides their differences, and at
  /// least 1. Otherwise 0.
  double step = 0;
  /// Whether x goes high enough for log* x and log log x to mean something.
  bool has_iterated_logs = true;

  bool is_noisy() const;
};

/// The curve of this form with the least relative errors.
std::optional<Growth> closest_of(const Form& form, const Evidence& evidence);

struct Fit {
  Growth growth;
  /// The root mean square of the relative errors at the means.
  double misfit = 0;
  /// Whether the data leave this law in the running.
  bool plausible = false;
  /// 95%, over seeds, for b; for a if the law is the constant. None unless the seeds differ.
  std::optional<std::pair<double, double>> interval{};

  Law law() const { return growth.form.law; }
  bool is_exact() const { return misfit < 1e-9; }
};

/// One for each law that is defined on these points: the plausible ones first, and among them and
/// among the others the closest first.
std::vector<Fit> weigh_laws(const Evidence& evidence);

}  // namespace lockstep::experiments::detail
