// What a sweep's chart shows, and on which scales. The page, the SVG files and Python's plot all
// draw from this.
#pragma once

#include <string>
#include <vector>

#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// Appends the chart of those `curves` whose quantity is `y`, unless there are none. It has `name`,
/// `file`, `x`, `y`, `log_x`, `log_y` and `curves`. Each curve gets a `label`, a `colour` that its
/// series keeps in all charts, and two marks: a `reference` is drawn dashed, and a `level` across
/// the whole chart. The references are the quantities `beside`, and y in theory. With `is_usual_x`,
/// the name does not mention x.
void add_chart(Json& charts, const Json& curves, const std::string& y,
               const std::vector<std::string>& beside, const std::string& x, bool is_usual_x);

/// For a sweep that searched: appends the chart of the success rate against the setting, from the
/// tables `rates` and `thresholds`. Its bars are the rates' intervals.
void add_success_chart(Json& analysis);

/// The name of the figure that says what a theorem gives for this one.
std::string theory_of(std::string_view quantity);

/// A column's name for people.
std::string in_words(std::string name);

}  // namespace lockstep::experiments::detail
