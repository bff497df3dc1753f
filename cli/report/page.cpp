#include "lockstep/cli/report/page.hpp"

#include <fmt/core.h>

#include "lockstep/cli/record/run_directory.hpp"
#include "lockstep/sim/support/file.hpp"

namespace lockstep::detail {

/// Compiled in from page/ and Chart.js; see cli/CMakeLists.txt.
extern const std::string_view report_style;
extern const std::string_view report_scripts;

void write_report_page(const std::filesystem::path& directory, std::string_view render,
                       const Json& data) {
  // Without '<', no name can end the script element or open another.
  std::string inert;
  for (const char letter : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    letter == '<' ? inert += "\\u003c" : inert += letter;
  }
  write_whole_file(directory / run_file::report,
                   fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>Lockstep</title>
<style>{}</style>
</head>
<body>
<noscript>This report needs JavaScript. Its figures are in the files beside it.</noscript>
<script type="application/json" id="data">{}</script>
<script>{}
{}(document.body);
document.body.dataset.rendered = "yes";
</script>
</body>
</html>
)",
                               report_style, inert, report_scripts, render));
}

}  // namespace lockstep::detail
