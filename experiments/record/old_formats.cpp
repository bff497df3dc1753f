#include "lockstep/experiments/record/old_formats.hpp"

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "lockstep/experiments/config/format_version.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/support/block_file.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

/// How a file began.
struct Opening {
  std::string_view name;
  std::string_view text;
};

constexpr Opening of_summary = {run_file::summary, "{\n  \"format_version\": 1,\n"};
constexpr Opening of_config = {run_file::config, "format_version = 1\n"};
constexpr Opening of_report = {
    run_file::report,
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n"
    "<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, "
    "initial-scale=1\">\n<meta http-equiv=\"Content-Security-Policy\"\n"};
constexpr std::array of_run_tables = {
    Opening{run_file::rounds, "round,phase,messages,bytes,max_message_bytes,digest,senders\n"},
    Opening{run_file::senders, "round,senders\n"}, Opening{run_file::vertices, "vertex,"},
    Opening{"spanner.csv", "source,target,weight\n"}};
constexpr std::array of_sweep = {Opening{sweep_file::analysis, of_summary.text},
                                 Opening{sweep_file::results, "run,status,graph,algorithm,"},
                                 Opening{sweep_file::fits, "quantity,series,x,law,formula,"}};

bool opens_so(const std::filesystem::path& directory, const Opening& opening) {
  std::string start(opening.text.size(), '\0');
  const std::filesystem::path file = directory / opening.name;
  if (std::error_code absent; !std::filesystem::is_regular_file(file, absent)) return false;
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  return start == opening.text;
}

bool holds_blocks(const std::filesystem::path& path) {
  using lockstep::detail::File;
  if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) return false;
  const File file(path, File::Mode::read);
  std::uint64_t offset = 0;
  return file.size() == 0 || read_block(file, offset);
}

/// A key comes before each summary.
Json summary_in_journal(const Bytes& block) {
  const std::size_t key_bytes = std::min(sizeof(lockstep::detail::Hash128), block.size());
  return Json::parse(text_of(block).substr(key_bytes), nullptr, false);
}

/// That of the first run in a sweep's journal.
int format_of_journal(const std::filesystem::path& path) {
  using lockstep::detail::File;

  if (std::error_code absent; !std::filesystem::is_regular_file(path, absent))
    return current_format;
  std::uint64_t offset = 0;
  const std::optional<Bytes> block = read_block(File(path, File::Mode::read), offset);
  if (!block) return current_format;
  const Json summary = summary_in_journal(*block);
  return summary.contains("format_version") ? checked_format(summary["format_version"].dump(), path)
                                            : current_format;
}

}  // namespace

std::optional<int> format_of_old_sweep(const Communicator& ranks,
                                       const std::filesystem::path& directory) {
  int format = 0;
  ranks.on_root([&] { format = format_of_journal(directory / sweep_file::journal); });
  format = static_cast<int>(ranks.max(format));
  return format == current_format ? std::nullopt : std::optional(format);
}

void keep_format_of_old_sweep(const Context& context, const std::filesystem::path& directory,
                              Config& config) {
  const std::optional<int> format = format_of_old_sweep(context.ranks, directory);
  if (!format || config.format_version) return;
  config.format_version = format;
  context.note(directory.string() +
               " holds a sweep of an earlier release, and goes on with that release's defaults; "
               "for today's, choose another --out");
}

void require_graphs_of_old_sweep(const std::filesystem::path& directory) {
  using lockstep::detail::File;
  const File journal(directory / sweep_file::journal, File::Mode::read);
  std::set<Json> before;
  std::set<Json> now;
  std::uint64_t offset = 0;
  while (const std::optional<Bytes> block = read_block(journal, offset)) {
    const Json summary = summary_in_journal(*block);
    if (!summary.contains("graph")) continue;
    (summary.value("format_version", Json()) < 3 ? before : now)
        .insert(summary["graph"].value("digest", Json()));
  }
  if (std::ranges::includes(now, before)) return;
  throw InputError(directory.string() +
                   " holds a sweep of a graph that its files no longer give: they have changed, or "
                   "an earlier release read them otherwise. "
                   "Its results stay as they were; for today's reading, choose another --out");
}

std::vector<std::string> format_one_files(const std::filesystem::path& directory) {
  std::vector<std::string> files;
  const auto add = [&](const Opening& opening) {
    if (opens_so(directory, opening)) files.emplace_back(opening.name);
  };
  if (holds_blocks(directory / sweep_file::journal)) {
    files.emplace_back(sweep_file::journal);
    std::ranges::for_each(of_sweep, add);
    add(of_report);
  }
  const bool has_graph = holds_blocks(directory / run_file::graph);
  if (!opens_so(directory, of_config) || !(has_graph || holds_blocks(directory / run_file::jobs))) {
    return files;
  }
  if (has_graph) files.emplace_back(run_file::graph);
  if (std::filesystem::exists(directory / run_file::jobs)) files.emplace_back(run_file::jobs);
  for (const Opening& opening : {of_config, of_summary, of_report}) add(opening);
  std::ranges::for_each(of_run_tables, add);
  return files;
}

void upgrade_format_one(Json& summary, const Registry& registry) {
  for (const Problem* problem : registry.standing_problems()) {
    const Json figures = summary.value(problem->name(), Json());
    if (!figures.is_object()) continue;
    summary["problem"] = problem->name();
    summary["valid"] = figures.value("valid", Json());
    if (summary["valid"] != true) summary["reason"] = problem->reason_from_figures(summary);
  }
}

void drop_restated_figures(Json& summary) {
  if (summary.at("format_version") > 2) return;
  summary.erase("bounds");
  if (summary.value("metrics", Json()).is_object()) summary["metrics"].erase("rounds_in_theory");
}

bool runs_on_in_format_one(const Json& summary, std::string_view file_name) {
  return summary.at("format_version") == 1 && file_name == run_file::senders;
}

void reduce_to_format_one(Result& result) {
  result.decided.reset();
  result.findings.edge_columns.clear();
  for (VertexColumn& column : result.findings.columns) {
    if (column.kind != VertexColumn::Kind::real) continue;
    column.kind = VertexColumn::Kind::number;
    column.values.assign(column.reals.begin(), column.reals.end());
  }
}

}  // namespace lockstep::experiments::detail
