#include "lockstep/experiments/input/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <sstream>

#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/experiments/settings/general_settings.hpp"
#include "lockstep/graph/generators/generator.hpp"
#include "lockstep/graph/io/csv.hpp"
#include "lockstep/support/encoding.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::experiments::detail {
namespace {

using Input = lockstep::detail::Knowledge::Input;
using lockstep::detail::without_formula_guard;

/// By Input::Type.
constexpr std::array<std::string_view, 4> input_type_names = {"text", "whole", "real", "vertex"};

std::string type_name(const Input& input) {
  return fmt::format("{}{}", input.is_of_edges ? "edge " : "", input_type_names[raw(input.type)]);
}

/// Without their values. A first cell that is no list of their types leaves them text.
std::vector<Input> inputs_in_header(const Fields& header) {
  std::vector<Input> plain;
  for (const std::string_view name : std::span(header).subspan(1))
    plain.push_back({std::string(without_formula_guard(name)), {}});
  lockstep::detail::FieldSplitter splitter('|');
  splitter.split(header.front());
  if (splitter.fields().size() != header.size()) return plain;
  std::vector<Input> typed = plain;
  for (std::size_t place = 0; place < typed.size(); ++place) {
    std::string_view type = splitter.fields()[place + 1];
    typed[place].is_of_edges = type.starts_with("edge ");
    if (typed[place].is_of_edges) type.remove_prefix(type.find(' ') + 1);
    const auto* const known = std::ranges::find(input_type_names, type);
    if (known == input_type_names.end()) return plain;
    typed[place].type = static_cast<Input::Type>(known - input_type_names.begin());
  }
  return typed;
}

/// A cell as a rank holds it: with IDs for names, and for edges as neighbours' IDs and values.
std::string under_ids(const Input& input, std::string_view cell, const VertexNames& names,
                      const std::function<VertexId(VertexId)>& id_of) {
  const auto value_of = [&](std::string_view text) {
    if (input.type != Input::Type::vertex || text.empty()) return std::string(text);
    if (const auto vertex = names.find(text)) return std::to_string(id_of(*vertex));
    throw InputError(fmt::format("the input '{}' names the vertex '{}', which the graph lacks",
                                 input.name, text));
  };
  if (!input.is_of_edges) return value_of(cell);
  lockstep::detail::FieldSplitter splitter(',');
  splitter.split(cell);
  const Fields& fields = splitter.fields();
  ByteWriter edges;
  for (std::size_t field = 0; field + 1 < fields.size(); field += 2) {
    if (const auto neighbour = names.find(without_formula_guard(fields[field])))
      edges.number(id_of(*neighbour)).text(value_of(without_formula_guard(fields[field + 1])));
  }
  return std::string(text_of(edges));
}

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
      inputs = inputs_in_header(fields);
      for (Input& input : inputs) input.values.resize(names.size());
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
  for (const Input& input : inputs) {
    const auto is_namesake = [&](const Input& other) {
      return other.name == input.name && other.is_of_edges == input.is_of_edges;
    };
    if (std::ranges::count_if(inputs, is_namesake) > 1)
      throw InputError(fmt::format("the input '{}' is given twice", input.name));
  }
  return inputs.empty() ? "" : input_table_of(inputs, graph.names);
}

std::string input_table_of(const std::vector<Input>& inputs, const VertexNames& vertices) {
  std::string text = "vertex";
  if (std::ranges::any_of(inputs, [](const Input& input) { return type_name(input) != "text"; })) {
    for (const Input& input : inputs) text += '|' + type_name(input);
  }
  for (const Input& input : inputs) append_csv_field(text += ',', input.name);
  for (VertexId vertex = 0; vertex < vertices.size(); ++vertex) {
    append_csv_field(text += '\n', vertices.name(vertex));
    for (const Input& input : inputs) append_csv_field(text += ',', input.values[vertex]);
  }
  return text + '\n';
}

std::vector<Input> share_inputs(const LoadedGraph& graph, const std::string& inputs,
                                const std::function<VertexId(VertexId)>& id_of) {
  const Shard& shard = graph.shard;
  const Communicator& ranks = shard.ranks();
  // Every rank gets the header, and then the rows of its own vertices.
  std::vector<ByteWriter> parts(ranks.size());
  ranks.on_root([&] {
    std::istringstream text(inputs);
    std::optional<std::vector<Input>> header;
    VertexId vertex = 0;
    for_each_row(text, "the inputs", ',', [&](const Fields& fields, std::uint64_t /*line*/) {
      if (!header) {
        header = inputs_in_header(fields);
        for (ByteWriter& part : parts) lockstep::detail::encode_value(*header, part);
      } else if (vertex++ < shard.shape().vertices) {
        const int owner = shard.partition().owner(vertex - 1);
        if (!shard.partition().owns(owner, vertex - 1)) return;
        std::size_t field = 0;
        for (const Input& input : *header) {
          const auto cell = ++field < fields.size() ? without_formula_guard(fields[field]) : "";
          parts[owner].text(under_ids(input, cell, graph.names, id_of));
        }
      }
    });
    if (header && vertex != shard.shape().vertices) {
      throw InputError("the inputs are damaged: they do not have a row for each vertex");
    }
  });
  const Bytes own = ranks.scatter(lockstep::detail::take_all(parts));
  ByteReader reader(own);
  std::vector<Input> shared;
  if (!reader.done()) lockstep::detail::decode_value(shared, reader);
  while (!reader.done()) {
    for (Input& input : shared) input.values.emplace_back(reader.text());
  }
  return shared;
}

std::vector<std::string> values_by_port(const Shard& graph,
                                        const std::vector<std::string>& by_vertex) {
  std::vector<std::string> values;
  for (const LocalIndex vertex : graph.vertices()) {
    std::map<VertexId, std::string_view> by_neighbour;
    for (ByteReader reader(bytes_of(by_vertex[raw(vertex)])); !reader.done();) {
      const auto neighbour = reader.number<VertexId>();
      by_neighbour[neighbour] = reader.text();
    }
    for (const VertexId neighbour : graph.neighbours(vertex))
      values.emplace_back(by_neighbour[neighbour]);
  }
  return values;
}

}  // namespace lockstep::experiments::detail
