#include "lockstep/algorithms/registry/registry.hpp"

namespace lockstep {

// What a record of format 1 meant by the settings that it does not have.
void Registry::restore_defaults(int format_version, Settings& settings) const {
  if (format_version == 1 && settings.text("algorithm") == "auto" &&
      settings.knows("early_finish")) {
    settings.set("early_finish", false);
  }
}

}  // namespace lockstep
