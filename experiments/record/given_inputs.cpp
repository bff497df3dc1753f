#include "lockstep/experiments/record/given_inputs.hpp"

#include <fmt/format.h>

#include "lockstep/experiments/input/inputs.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/stored_run.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

using NodeInput = lockstep::detail::Knowledge::Input;

/// The columns of vertices.csv or edges.csv. `kinds` are their types, as the summary has them.
void add_outputs(const std::filesystem::path& file, const Json& kinds, bool of_edges,
                 const VertexNames& names, std::vector<NodeInput>& inputs) {
  using enum NodeInput::Type;
  using lockstep::detail::without_formula_guard;
  if (kinds.empty()) return;
  const std::size_t first = inputs.size();
  for (const auto& [name, kind] : kinds.items()) {
    inputs.push_back({name, std::vector<std::string>(names.size()),
                      kind == "whole"    ? whole
                      : kind == "real"   ? real
                      : kind == "vertex" ? vertex
                                         : text,
                      of_edges});
  }
  const std::size_t keys = of_edges ? 2 : 1;
  read_rows(file, keys, [&](const Fields& fields) {
    const VertexId owner = names.find(without_formula_guard(fields[0])).value();
    for (std::size_t field = keys; field < fields.size(); ++field) {
      std::string& cell = inputs.at(first + field - keys).values[owner];
      const std::string_view value = without_formula_guard(fields[field]);
      if (of_edges) {
        append_csv_field(cell, without_formula_guard(fields[1]));
        append_csv_field(cell += ',', value);
        cell += ',';
      } else {
        cell = value;
      }
    }
  });
}

}  // namespace

std::string read_given_inputs(const Registry& registry, const Settings& settings) {
  const std::filesystem::path directory = settings.text("input_table");
  if (std::error_code unreadable; !is_directory(directory, unreadable))
    return read_input_table(settings);
  const Json summary = read_checked_summary(Folder::at(directory), registry);
  if (!summary.contains("outputs")) {
    throw InputError(fmt::format(
        "the run in {} is of an earlier release, which kept no types; to read its outputs as text, "
        "use --set input_table={}",
        directory.string(), (directory / run_file::vertices).string()));
  }
  const VertexNames names = read_stored_graph(directory).names;
  std::vector<NodeInput> inputs;
  add_outputs(directory / run_file::vertices, summary["outputs"]["vertices"], false, names, inputs);
  add_outputs(directory / run_file::edges, summary["outputs"]["edges"], true, names, inputs);
  if (inputs.empty()) {
    throw InputError(fmt::format("input_table: the run in {} has no outputs of vertices or edges",
                                 directory.string()));
  }
  return input_table_of(inputs, names);
}

}  // namespace lockstep::experiments::detail
