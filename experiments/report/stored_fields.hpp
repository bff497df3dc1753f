// A page is made from a run's tables as they are, and does without what it cannot read.
#pragma once

#include <cstdlib>
#include <string>

#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/graph/io/csv.hpp"

namespace lockstep::experiments::detail {

/// A row's cells, of which those that it lacks are empty.
struct StoredFields {
  const Fields& fields;

  std::string text(std::size_t column) const {
    if (column >= fields.size()) return {};
    return std::string(lockstep::detail::without_formula_guard(fields[column]));
  }
  std::uint64_t whole(std::size_t column) const {
    return std::strtoull(text(column).c_str(), nullptr, 10);
  }
  /// Null if the cell names no vertex.
  Json vertex(std::size_t column, const VertexNames& names) const {
    const std::optional<VertexId> found = names.find(text(column));
    return found ? Json(*found) : Json();
  }
};

/// Returns the header, which is empty if there is no such file.
inline std::vector<std::string> visit_rows(const std::filesystem::path& file,
                                           const std::function<void(StoredFields)>& visit) {
  if (!exists(file)) return {};
  std::vector<std::string> header =
      read_rows(file, 0, [&](const Fields& fields) { visit({fields}); });
  for (std::string& name : header)
    name = std::string(lockstep::detail::without_formula_guard(name));
  return header;
}

}  // namespace lockstep::experiments::detail
