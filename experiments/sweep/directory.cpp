#include "lockstep/experiments/sweep/directory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

/// The table is written whole, so that it is always in order and has no torn line. The pause keeps
/// that to a small share of the time.
constexpr double least_pause_s = 0.5;
constexpr double pause_over_cost = 20;

void admit_sweep(const Folder& folder) {
  if (folder.entries().empty() || folder.holds(sweep_file::journal)) return;
  throw InputError(fmt::format("{} already exists and holds no sweep; choose another --out",
                               folder.path().string()));
}

}  // namespace

SweepDirectory::SweepDirectory(const std::filesystem::path& path, TextSink on_note)
    : folder_(Folder::at(path, std::move(on_note))) {
  admit_sweep(folder_);
  folder_.lock();
  admit_sweep(folder_);
  journal_ = lockstep::detail::JobStore::open_to_extend(folder_.open_log(sweep_file::journal));
}

void SweepDirectory::keep_inputs(const Registry& registry, const Settings& settings) {
  using lockstep::detail::File;
  constexpr std::uint64_t piece_size = 1 << 20;
  std::vector<SideFile> files =
      side_files_of(registry.problem_of(settings.text("algorithm")), settings);
  for (const char* name : {"graph", "input_table", "vertex_table"})
    files.push_back({name, settings.text(name)});
  for (const auto& [setting, path, read_table] : files) {
    if (path.empty() || path == "-" || is_generator(path) || !inputs_.insert(path).second) continue;
    if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) continue;
    const File original(path, File::Mode::read);
    Folder::Draft copy(folder_, input_copy_name(path));
    for (std::uint64_t start = 0; start < original.size(); start += piece_size)
      copy.write(text_of(original.read(start, std::min(piece_size, original.size() - start))));
    copy.commit();
  }
}

void SweepDirectory::update_results(const RunTable& table, std::size_t finished) {
  const double start = clock_.seconds();
  if (finished == rows_written_ || start < next_update_) return;
  write_results_so_far(table);
  rows_written_ = finished;
  const double end = clock_.seconds();
  next_update_ = end + std::max(least_pause_s, pause_over_cost * (end - start));
}

void SweepDirectory::write_results_so_far(const RunTable& table) {
  if (table.columns().empty()) return;
  const bool has_older = folder_.has(sweep_file::analysis);
  write_results(folder_, has_older ? sweep_file::next_results : sweep_file::results, table);
}

std::string input_copy_name(std::string_view path) {
  constexpr std::size_t longest = 100;
  std::string name = std::filesystem::path(path).filename();
  name.erase(0, name.size() - std::min(name.size(), longest));
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '.'; }, '_');
  return fmt::format("input-{:012x}-{}", lockstep::detail::hash64(bytes_of(path)) >> 16, name);
}

std::string csv_row(const Json& cells) {
  std::string text;
  for (const Json& cell : cells) {
    if (cell.is_string()) {
      if (!cell.get_ref<const std::string&>().empty())
        append_csv_field(text, cell.get_ref<const std::string&>());
    } else if (!cell.is_null()) {
      text += cell.dump();
    }
    text += ',';
  }
  text.back() = '\n';
  return text;
}

Json cells_of(Json row, const std::vector<std::string>& columns) {
  Json cells = Json::array();
  for (const std::string& column : columns) cells.push_back(std::move(row[column]));
  return cells;
}

void write_results(Folder& folder, std::string_view name, const RunTable& table) {
  const std::vector<std::string> columns = table.columns();
  Folder::Draft draft(folder, name);
  draft.write(csv_row(columns));
  for (std::size_t run = 0; run < table.runs().size(); ++run) {
    if (table.runs()[run].layout != nullptr)
      draft.write(csv_row(cells_of(table.row(run), columns)));
  }
  draft.commit();
}

}  // namespace lockstep::experiments::detail
