#include "lockstep/python/binding/parts.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace lockstep::python::detail;
  module.attr("version") = LOCKSTEP_VERSION;
  define_errors(module);
  define_codec(module);
  define_node(module);
  define_toolkit(module);
  define_covering(module);
  define_spanners(module);
  define_tables(module);
  define_experiments(module);
}
