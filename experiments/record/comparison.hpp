// Where a replay first departs from its record.
#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// Two lines for texts that differ. They show the first difference, be it far along or invisible.
std::string difference_lines(const std::optional<std::string>& stored,
                             const std::optional<std::string>& replayed);

/// Compares a stored CSV file with text as it is produced. Line ends may be LF or CRLF, and the
/// file may start with a byte-order mark.
class TableComparison {
 public:
  /// Throws InputError if the file is missing.
  explicit TableComparison(const std::filesystem::path& stored);

  void expect(std::string_view lines);

  /// The first difference. With `complete` unset, the stored file may go on beyond the text.
  std::optional<std::string> finish(bool complete);

 private:
  std::optional<std::string> next_stored_line();
  void compare(const std::optional<std::string>& replayed);

  std::string name_;
  std::ifstream stored_;
  std::uint64_t line_number_ = 0;
  std::optional<std::string> difference_;
};

/// The first figure of the stored summary that the replay does not give. Wording, timing and what a
/// later release has added are not compared.
std::optional<std::string> compare_summaries(const Json& stored, const Json& replayed);

}  // namespace lockstep::experiments::detail
