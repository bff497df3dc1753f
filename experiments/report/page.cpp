#include "lockstep/experiments/report/page.hpp"

#include <fmt/format.h>

namespace lockstep::experiments::detail {

/// Compiled in from page/, Chart.js and D3; see experiments/CMakeLists.txt.
extern const std::string_view report_style;
extern const std::string_view report_scripts;

std::string report_page(std::string_view render, const Json& data, std::string_view script) {
  // Without '<', no name can end the script element or open another.
  std::string inert;
  for (const char letter : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    letter == '<' ? inert += "\\u003c" : inert += letter;
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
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
{}
{}(document.body);
document.body.dataset.rendered = "yes";
</script>
</body>
</html>
)",
                     report_style, inert, report_scripts, script, render);
}

}  // namespace lockstep::experiments::detail
