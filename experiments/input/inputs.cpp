#include "lockstep/experiments/input/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::experiments::detail {
namespace {

using Input = lockstep::detail::Knowledge::Input;
using lockstep::detail::without_formula_guard;

/// Values go by VertexId.
std::vector<Input> table_inputs(const VertexNames& names, const std::string& file,
                                std::string_view table) {
  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  if (table.starts_with(byte_order_mark)) table.remove_prefix(byte_order_mark.size());
  std::vector<Input> inputs;
  std::vector<bool> has_row(names.size());
  std::istringstream text{std::string(table)};
  for_each_row(text, file, separator_of(table), [&](const Fields& fields, std::uint64_t line) {
    const auto refusal = [&](std::string_view why) {
      return InputError(fmt::format("{}:{}: {}", file, line, why));
    };
    if (inputs.empty()) {
      if (fields.size() < 2) throw refusal("the header must name the vertex column and an input");
      for (const std::string_view name : std::span(fields).subspan(1)) {
        inputs.push_back({std::string(name), std::vector<std::string>(names.size())});
      }
      return;
    }
    const auto vertex = names.find(without_formula_guard(fields[0]));
    if (!vertex) throw refusal(fmt::format("the graph has no vertex named '{}'", fields[0]));
    if (has_row[*vertex]) throw refusal(fmt::format("'{}' has a row already", fields[0]));
    if (fields.size() > inputs.size() + 1)
      throw refusal("there are more fields than the header has");
    has_row[*vertex] = true;
    for (std::size_t field = 1; field < fields.size(); ++field) {
      inputs[field - 1].values[*vertex] = without_formula_guard(fields[field]);
    }
  });
  if (inputs.empty()) throw InputError(file + " is empty");
  return inputs;
}

std::vector<Input> attribute_inputs(const LoadedGraph& graph, const Settings& settings) {
  const std::string& list = settings.text("inputs");
  if (list.empty()) return {};
  const Attributes generated = generated_attributes(settings);
  const auto& columns = (generated.empty() ? graph.attributes : generated).vertices;
  lockstep::detail::FieldSplitter splitter(',');
  splitter.split(list);
  std::vector<Input> inputs;
  for (const std::string_view name : splitter.fields()) {
    const AttributeColumn* column = find_attribute(columns, name);
    if (column == nullptr) {
      std::string known;
      for (const AttributeColumn& other : columns)
        known += (known.empty() ? "" : ", ") + other.name();
      throw InputError(fmt::format(
          "inputs: the vertices have no attribute '{}'; they have {}", name,
          known.empty() ? "none, so give the inputs as a CSV file with input_table" : known));
    }
    Input& input = inputs.emplace_back(Input{std::string(name), {}});
    for (VertexId vertex = 0; vertex < graph.names.size(); ++vertex) {
      input.values.emplace_back(column->value(vertex).value_or(""));
    }
  }
  return inputs;
}

}  // namespace

Attributes generated_attributes(const Settings& settings) {
  if (!settings.has("graph") || !is_generator(settings.text("graph"))) return {};
  return Generator(graph_source(settings)).attributes();
}

std::string read_input_table(const Settings& settings) {
  const std::string& file = settings.text("input_table");
  if (file.empty()) return {};
  try {
    return lockstep::detail::read_whole_file(file);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("input_table: {}", error.what()));
  }
}

std::string gather_inputs(const LoadedGraph& graph, const Settings& settings,
                          std::string_view table) {
  std::vector<Input> inputs = attribute_inputs(graph, settings);
  if (const std::string& file = settings.text("input_table"); !file.empty()) {
    for (Input& input : table_inputs(graph.names, file, table)) inputs.push_back(std::move(input));
  }
  if (inputs.empty()) return {};
  std::string text = "vertex";
  for (const Input& input : inputs) {
    if (std::ranges::count(inputs, input.name, &Input::name) > 1) {
      throw InputError(fmt::format("the input '{}' is given twice", input.name));
    }
    append_csv_field(text += ',', input.name);
  }
  for (VertexId vertex = 0; vertex < graph.names.size(); ++vertex) {
    append_csv_field(text += '\n', graph.names.name(vertex));
    for (const Input& input : inputs) append_csv_field(text += ',', input.values[vertex]);
  }
  return text + '\n';
}

std::vector<Input> share_inputs(const Shard& graph, const std::string& inputs) {
  const Communicator& ranks = graph.ranks();
  // Every rank gets the header, and then the rows of its own vertices.
  std::vector<ByteWriter> parts(ranks.size());
  ranks.on_root([&] {
    std::istringstream text(inputs);
    std::size_t width = 0;
    VertexId vertex = 0;
    for_each_row(text, "the inputs", ',', [&](const Fields& fields, std::uint64_t /*line*/) {
      const auto write = [&](ByteWriter& part) {
        for (std::size_t field = 1; field < width; ++field) {
          part.text(field < fields.size() ? without_formula_guard(fields[field]) : "");
        }
      };
      if (width == 0) {
        width = fields.size();
        for (ByteWriter& part : parts) write(part.number(width - 1));
      } else if (vertex++ < graph.shape().vertices) {
        const int owner = graph.partition().owner(vertex - 1);
        if (graph.partition().owns(owner, vertex - 1)) write(parts[owner]);
      }
    });
    if (width != 0 && vertex != graph.shape().vertices) {
      throw InputError("the inputs are damaged: they do not have a row for each vertex");
    }
  });
  const Bytes own = ranks.scatter(lockstep::detail::take_all(parts));
  ByteReader reader(own);
  std::vector<Input> shared(reader.done() ? 0 : reader.number());
  for (Input& input : shared) input.name = reader.text();
  while (!reader.done()) {
    for (Input& input : shared) input.values.emplace_back(reader.text());
  }
  return shared;
}

}  // namespace lockstep::experiments::detail
