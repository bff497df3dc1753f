#include "lockstep/algorithms/toolkit/decomposition_settings.hpp"

#include <algorithm>

#include "lockstep/algorithms/toolkit/shared_settings.hpp"
#include "lockstep/support/portable_math.hpp"

namespace lockstep::detail {

std::vector<SettingSpec> decomposition_settings() {
  return {failure_probability_setting(),
          SettingSpec::real("p", std::nullopt, 1e-6, 0.999,
                            "a radius's stop probability; by default 1/4"),
          SettingSpec::whole("radius", std::nullopt, 1, 1e9,
                             "where radii are cut off; by default from n and failure_probability")};
}

PaddedDecomposition derive_decomposition(Experiment& experiment, double default_p,
                                         double most_loss) {
  Settings& settings = experiment.settings();
  const VertexId vertices = experiment.shape().vertices;
  settings.derive("p", default_p);
  const double p = settings.real("p");
  Decomposition decomposition =
      Decomposition::padded(vertices, p, std::min(most_loss, settings.real("failure_probability")));
  settings.derive("radius", std::int64_t{decomposition.max_radius});
  decomposition.max_radius = settings.count("radius");
  const double loss = vertices * portable_exp((decomposition.max_radius - 1) * portable_log(1 - p));
  return {decomposition, std::max(0.0, (1 - p) * (1 - p) - loss), std::max(0.0, 1 - p - loss)};
}

}  // namespace lockstep::detail
