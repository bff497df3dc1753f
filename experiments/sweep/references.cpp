#include "lockstep/experiments/sweep/references.hpp"

#include <algorithm>

#include "lockstep/graph/diameter.hpp"

namespace lockstep::experiments::detail {

std::vector<Reference> named_references(const Registry& registry, const Settings& settings,
                                        std::span<const std::string> columns) {
  const Problem* problem = registry.problem_of(settings.text("algorithm"));
  std::vector<Reference> references =
      problem != nullptr ? problem->references() : std::vector<Reference>();
  references.push_back({"diameter", {}, [](const Graph& graph, const Settings&, const Registry&) {
                          return static_cast<double>(diameter_of(graph));
                        }});
  std::erase_if(references, [&](const Reference& reference) {
    return std::ranges::count(columns, reference.name) == 0;
  });
  return references;
}

}  // namespace lockstep::experiments::detail
