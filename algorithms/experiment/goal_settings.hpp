// The settings that say what the weights mean, and which spanner is best. An algorithm may have a
// setting of its own under one of their names, which then says nothing of the kind.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lockstep/sim/config/settings.hpp"

namespace lockstep::detail {

const std::vector<SettingSpec>& goal_settings();

/// Whether `settings` has this one of them, and not an algorithm's own or none.
bool has_goal_setting(const Settings& settings, std::string_view name);

/// As text; "" if it is left open.
std::string goal_value(const Settings& settings, std::string_view name);

}  // namespace lockstep::detail
