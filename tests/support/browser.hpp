#pragma once

#include <fmt/format.h>

#include "tests/support/command.hpp"

namespace lockstep::testing {

/// The page once its scripts have run. Its policy turns any attempt at a request into a console
/// message, and the browser is given no name that it can resolve.
inline std::string rendered(const std::string& directory) {
  const TempDir profile;
  const Finished browser =
      Process(
          fmt::format("exec chromium --headless {} --disable-gpu --disable-quic --no-first-run "
                      "--disable-background-networking --disable-component-update --disable-sync "
                      "--host-resolver-rules='MAP * ~NOTFOUND' --enable-logging=stderr "
                      "--user-data-dir={} --dump-dom file://{}/report.html",
                      geteuid() == 0 ? "--no-sandbox" : "", profile / "", directory))
          .wait();
  EXPECT_EQ(browser.status, 0) << browser.err;
  EXPECT_THAT(browser.err, ::testing::Not(::testing::HasSubstr(":CONSOLE")));
  EXPECT_NE(browser.out.find("data-rendered=\"yes\""), std::string::npos);
  EXPECT_NE(browser.out.find("default-src 'none'"), std::string::npos);
  return browser.out.substr(std::min(browser.out.rfind("</script>"), browser.out.size()));
}

}  // namespace lockstep::testing
