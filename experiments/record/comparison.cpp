#include "lockstep/experiments/record/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

/// The earlier round that two rows of rounds.csv stand for, and its phase.
std::string round_of(const std::optional<std::string>& stored,
                     const std::optional<std::string>& replayed) {
  const auto number = [](const std::optional<std::string>& row) {
    const std::uint64_t round = row ? std::strtoull(row->c_str(), nullptr, 10) : 0;
    return round == 0 ? ~std::uint64_t{0} : round;
  };
  const auto& row =
      replayed && number(replayed) <= number(stored) ? *replayed : stored.value_or("");
  lockstep::detail::FieldSplitter splitter(',');
  splitter.split(row);
  if (splitter.fields().size() < 2) return "";
  return fmt::format("round {}, phase {}: ", splitter.fields()[0], splitter.fields()[1]);
}

}  // namespace

std::string difference_lines(const std::optional<std::string>& stored,
                             const std::optional<std::string>& replayed) {
  constexpr std::size_t reach = 100;
  std::size_t common = 0;
  if (stored && replayed) common = std::ranges::mismatch(*stored, *replayed).in1 - stored->begin();
  const std::size_t start = common - std::min(common, reach);
  const auto excerpt = [&](const std::optional<std::string>& text) -> std::string {
    if (!text) return "(nothing)";
    return fmt::format("{}{:?}{}", start > 0 ? "..." : "", text->substr(start, 2 * reach),
                       text->size() > start + 2 * reach ? "..." : "");
  };
  return fmt::format("\n  recorded: {}\n  replayed: {}", excerpt(stored), excerpt(replayed));
}

TableComparison::TableComparison(const std::filesystem::path& stored)
    : name_(stored.filename()), stored_(stored, std::ios::binary) {
  if (!stored_)
    throw InputError(fmt::format("the record is incomplete: {} is missing", stored.string()));
  skip_byte_order_mark(stored_);
}

std::optional<std::string> TableComparison::next_stored_line() {
  std::string line;
  if (!std::getline(stored_, line)) return std::nullopt;
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

void TableComparison::compare(const std::optional<std::string>& replayed) {
  if (difference_) return;
  ++line_number_;
  const std::optional<std::string> stored = next_stored_line();
  if (stored == replayed) return;
  const bool is_round = name_ == run_file::rounds && line_number_ > 1;
  difference_ = fmt::format("{}{} line {}{}", is_round ? round_of(stored, replayed) : "", name_,
                            line_number_, difference_lines(stored, replayed));
}

void TableComparison::expect(std::string_view lines) {
  while (!lines.empty()) {
    const std::size_t end = lines.find('\n');
    std::string line(lines.substr(0, end));
    if (line.ends_with('\r')) line.pop_back();
    compare(line);
    lines.remove_prefix(std::min(end, lines.size() - 1) + 1);
  }
}

std::optional<std::string> TableComparison::finish(bool complete) {
  if (complete) compare(std::nullopt);
  return difference_;
}

std::optional<std::string> compare_summaries(const Json& stored, const Json& replayed) {
  constexpr std::array<std::string_view, 6> uncompared = {
      "/format_version", "/lockstep_version", "/timing", "/execution", "/notes", "/reason"};
  // Through text, so that both have had the same repairs and number types.
  const Json actual = Json::parse(to_json_text(replayed)).flatten();
  const Json expected = stored.flatten();
  for (const auto& item : expected.items()) {
    const std::string& path = item.key();
    if (std::ranges::any_of(uncompared, [&](auto prefix) { return path.starts_with(prefix); }) ||
        (path.starts_with("/bounds") && !path.ends_with("/measured") &&
         !path.ends_with("/bound"))) {
      continue;
    }
    const Json found = actual.value(path, Json());
    if (found == item.value()) continue;
    return fmt::format("{} at {}\n  recorded: {}\n  replayed: {}", run_file::summary, path,
                       item.value().dump(), found.dump());
  }
  for (const char* essential : {"rounds", "messages", "bytes", "digest", "graph", "phases"}) {
    if (!stored.contains(essential)) {
      throw InputError(fmt::format("{} is damaged: it has no '{}'", run_file::summary, essential));
    }
  }
  return std::nullopt;
}

}  // namespace lockstep::experiments::detail
