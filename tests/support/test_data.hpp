// Where tests find the real graphs, which belong to others and are not in the repository.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace lockstep::testing {

inline std::filesystem::path test_data_dir() {
  if (const char* folder = std::getenv("LOCKSTEP_TEST_DATA")) return folder;
  return std::filesystem::path(LOCKSTEP_SOURCE_DIR).parent_path() / "shared";
}

/// The fixture of tests that read real graphs: they are skipped where there are none.
class RealData : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(test_data_dir() / "graphs")) {
      GTEST_SKIP() << "no graphs in " << test_data_dir() << "; set LOCKSTEP_TEST_DATA";
    }
  }
};

}  // namespace lockstep::testing
