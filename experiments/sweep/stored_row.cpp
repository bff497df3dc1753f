#include "lockstep/experiments/sweep/stored_row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/old_formats.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/experiments/sweep/results.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/encoding.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

/// Each with its column's name.
using Cells = std::vector<std::pair<std::string, std::string>>;

Cells find_cells(const Folder& folder, std::uint64_t row) {
  if (!holds_sweep(folder))
    throw InputError(fmt::format("{} holds no sweep, and so has no rows; leave out --row",
                                 folder.path().string()));
  const std::filesystem::path file = folder.path() / sweep_file::results;
  require_file(file);
  std::ifstream text(file, std::ios::binary);
  skip_byte_order_mark(text);
  const std::string number = std::to_string(row);
  Cells cells;
  bool is_found = false;
  std::uint64_t rows = 0;
  for_each_row(text, file.string(), ',', [&](const Fields& fields, std::uint64_t /*line*/) {
    using lockstep::detail::without_formula_guard;
    if (cells.empty()) {
      for (const std::string_view name : fields)
        cells.emplace_back(without_formula_guard(name), "");
      return;
    }
    ++rows;
    if (fields[0] != number) return;
    is_found = true;
    for (std::size_t column = 0; column < std::min(fields.size(), cells.size()); ++column)
      cells[column].second = without_formula_guard(fields[column]);
  });
  if (cells.empty() || cells[0].first != "run")
    throw InputError(file.string() + " is damaged; start the sweep again to mend it");
  if (!is_found) {
    throw InputError(fmt::format("{} has no row {}; its column `run` numbers the {} that it has",
                                 file.string(), row, rows));
  }
  return cells;
}

}  // namespace

StoredRow read_row(const Context& context, const std::filesystem::path& directory,
                   std::uint64_t row) {
  const Communicator& ranks = context.ranks;
  ByteWriter packed;
  bool is_changed = false;
  ranks.on_root([&] {
    const Folder folder = Folder::at(directory);
    Cells cells = find_cells(folder, row);
    is_changed = !folder.is_unchanged(sweep_file::results);
    for (auto& [column, value] : cells) {
      const std::string copy = input_copy_name(value);
      if (folder.holds(copy)) value = directory / copy;
    }
    lockstep::detail::encode_value(cells, packed);
  });
  const Bytes shared = ranks.broadcast(packed.take());
  ByteReader reader(shared);
  Cells cells;
  lockstep::detail::decode_value(cells, reader);
  std::map<std::string, std::string> by_column(cells.begin(), cells.end());

  StoredRow stored{{}, by_column["status"], by_column["digest"], ranks.max(is_changed) == 0};
  const std::string origin = fmt::format("row {}", row);
  stored.config.format_version = format_of_old_sweep(ranks, directory);
  stored.config.set({"algorithm", {by_column["algorithm"]}, origin});
  const Settings known = resolve(stored.config, context.registry).settings;
  // The settings stand before the measurements. One that has a measurement's name has a prefix.
  const auto first_measured = std::ranges::find(cells, "vertices", &Cells::value_type::first);
  for (const auto& [spec, usual] : known.entries()) {
    std::string value = by_column["set_" + spec.name];
    // A key for one algorithm is empty in the rows of the others.
    for (auto cell = cells.begin(); cell != first_measured && value.empty(); ++cell) {
      if (own_part(cell->first) == spec.name) value = cell->second;
    }
    // The cluster's choice may not suit this machine.
    const bool is_of_machine =
        spec.name == "threads" || spec.name == "memory_limit" || spec.name == "partition";
    if (!value.empty() && !is_of_machine) stored.config.set({spec.name, {value}, origin});
  }
  return stored;
}

}  // namespace lockstep::experiments::detail
