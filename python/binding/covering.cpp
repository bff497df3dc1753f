#include "lockstep/lp/covering_lp.hpp"
#include "lockstep/python/binding/parts.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::python::detail {

void define_covering(py::module_& module) {
  using Terms = decltype(lp::detail::CoveringRow::terms);
  module.def("solve_covering",
             [](const std::vector<double>& costs,
                const std::vector<std::pair<Terms, double>>& given, double most, double gap) {
               std::vector<lp::detail::CoveringRow> rows;
               rows.reserve(given.size());
               for (const auto& [terms, floor] : given) rows.push_back({terms, floor});
               try {
                 const py::gil_scoped_release unlocked;
                 const auto found = lp::detail::solve_covering(costs, rows, most, gap);
                 return std::tuple(found.x, found.value, found.lower_bound, found.converged);
               } catch (const std::invalid_argument& error) {
                 throw InputError(error.what());
               }
             });
}

}  // namespace lockstep::python::detail
