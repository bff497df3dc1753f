#include "lockstep/python/binding/outputs.hpp"

#include <fmt/format.h>

#include <map>

#include "lockstep/python/binding/codec.hpp"
#include "lockstep/support/encoding.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::python::detail {
namespace {

/// A column has the widest kind that any node gives it.
enum class Width : std::uint8_t { whole, long_whole, real, text };

Width width_of(py::handle cell) {
  if (PyUnicode_Check(cell.ptr())) return Width::text;
  if (PyFloat_Check(cell.ptr())) return Width::real;
  int overflow = 0;
  PyLong_AsLongLongAndOverflow(cell.ptr(), &overflow);
  return overflow != 0 ? Width::long_whole : Width::whole;
}

struct ColumnUse {
  std::size_t position = 0;
  Width width = Width::whole;
  /// Whether some node gave a value for its vertex, or values by port.
  bool of_vertices = false;
  bool of_edges = false;
  /// Whether some value was a Vertex, and whether some was not.
  bool has_ids = false;
  bool has_others = false;

  void add_value(py::handle value) {
    if (value.is_none()) return;
    width = std::max(width, width_of(value));
    (PyLong_Check(value.ptr()) && !PyLong_CheckExact(value.ptr()) ? has_ids : has_others) = true;
  }
};
using ColumnUses = std::map<std::string, ColumnUse>;

ColumnUse use_of(std::size_t position, py::handle cell) {
  ColumnUse use{.position = position, .of_edges = py::isinstance<py::dict>(cell)};
  if (use.of_edges) {
    for (const auto [port, value] : py::reinterpret_borrow<py::dict>(cell)) use.add_value(value);
  } else {
    use.add_value(cell);
    use.of_vertices = !cell.is_none();
  }
  return use;
}

void note_use(ColumnUses& uses, const std::string& name, ColumnUse use) {
  ColumnUse& known = uses.try_emplace(name, use).first->second;
  known = {std::min(known.position, use.position), std::max(known.width, use.width),
           known.of_vertices || use.of_vertices,   known.of_edges || use.of_edges,
           known.has_ids || use.has_ids,           known.has_others || use.has_others};
}

/// Collective: those of all ranks' nodes.
ColumnUses column_uses(const Communicator& ranks, const std::vector<py::object>& results) {
  ColumnUses uses;
  for (const py::object& result : results) {
    if (!result) continue;
    std::size_t position = 0;
    for (const auto [name, cell] : py::reinterpret_borrow<py::dict>(result))
      note_use(uses, name.cast<std::string>(), use_of(position++, cell));
  }
  ByteWriter own;
  lockstep::detail::encode_value(uses, own);
  ByteWriter all;
  for (const Bytes& part : ranks.gather(own.take())) all.raw(part);
  const Bytes shared = ranks.broadcast(all.take());
  for (ByteReader reader(shared); !reader.done();) {
    ColumnUses of_rank;
    lockstep::detail::decode_value(of_rank, reader);
    for (const auto& [name, use] : of_rank) note_use(uses, name, use);
  }
  return uses;
}

template <class Cell, class Convert>
void report_column(Experiment& experiment, const std::vector<py::object>& results,
                   const std::string& name, bool of_edges, VertexColumn::Kind kind) {
  const auto entry = [](const py::object& dict, const auto& key) -> py::object {
    return dict && !dict.is_none() ? dict.attr("get")(key) : py::none();
  };
  const auto converted = [](const py::object& value) -> std::optional<Cell> {
    return value.is_none() ? std::nullopt : std::optional(Convert(value).template cast<Cell>());
  };
  const auto of_vertex = [&](const py::object& result) { return converted(entry(result, name)); };
  const auto of_edge = [&](const py::object& result, Port port) {
    return converted(entry(entry(result, name), raw(port)));
  };
  of_edges ? experiment.report_edges(name, results, of_edge, kind)
           : experiment.report_vertices(name, results, of_vertex, kind);
}

/// Each as its name, whether it holds vertices' numbers, and its cells.
py::list columns_in_python(const std::vector<VertexColumn>& columns) {
  py::list listed;
  for (const VertexColumn& column : columns) {
    py::list cells = py::cast(column.values);
    for (const auto& real : column.reals) cells.append(real);
    for (const auto& text : column.texts)
      cells.append(text && column.has_long_numbers ? py::int_(py::cast(text)) : py::cast(text));
    listed.append(py::make_tuple(column.name, column.kind == VertexColumn::Kind::vertex, cells));
  }
  return listed;
}

}  // namespace

void report_outputs(Experiment& experiment, const std::vector<py::object>& results,
                    const std::set<std::string>& vertices, const std::string& usual_output) {
  ColumnUses uses = column_uses(experiment.ranks(), results);
  if (uses.empty()) uses[usual_output] = {};
  std::vector<std::pair<std::string, ColumnUse>> ordered(uses.begin(), uses.end());
  std::ranges::stable_sort(ordered, {}, [](const auto& entry) { return entry.second.position; });
  experiment.ranks().agree([&] {
    for (const auto& [name, use] : ordered) {
      const bool mixes_ids = use.has_ids && use.has_others && !vertices.contains(name);
      if (!mixes_ids && !(use.of_vertices && use.of_edges)) continue;
      throw ModelViolation(fmt::format(
          "the output '{}' is a {} at some nodes and not at others; return None for no value", name,
          mixes_ids ? "Vertex" : "ByPort"));
    }
  });
  Findings& findings = experiment.findings();
  for (const auto& [name, use] : ordered) {
    const auto kind = use.has_ids || vertices.contains(name) ? VertexColumn::Kind::vertex
                                                             : VertexColumn::Kind::number;
    if (use.width == Width::whole)
      report_column<std::int64_t, py::int_>(experiment, results, name, use.of_edges, kind);
    if (use.width == Width::real)
      report_column<double, py::float_>(experiment, results, name, use.of_edges, kind);
    if (use.width == Width::text || use.width == Width::long_whole)
      report_column<std::string, py::str>(experiment, results, name, use.of_edges, kind);
    (use.of_edges ? findings.edge_columns : findings.columns).back().has_long_numbers =
        use.width == Width::long_whole;
  }
}

void report_figures(Experiment& experiment, const py::list& terms) {
  const Communicator& ranks = experiment.ranks();
  const std::vector<Bytes> parts = ranks.gather(encode(terms));
  Bytes figures;
  ranks.on_root([&] {
    py::list all;
    for (const Bytes& part : parts) all.attr("extend")(decode(part));
    const py::object found = py::module_::import("lockstep._figures").attr("figures_of")(all);
    if (py::isinstance<py::str>(found)) throw ModelViolation(found.cast<std::string>());
    figures = encode(found);
  });
  for (const auto [name, value] : py::dict(decode(ranks.broadcast(std::move(figures)))))
    experiment.report(name.cast<std::string>(), value.cast<double>());
}

py::dict in_python(const problems::Output& output) {
  using namespace py::literals;
  py::list names;
  py::list neighbours;
  for (VertexId vertex = 0; vertex < output.graph().vertex_count(); ++vertex) {
    names.append(output.plain_name(vertex));
    neighbours.append(output.neighbours(vertex));
  }
  py::list edges;
  for (const auto& [source, target, weight] : output.graph().edges())
    edges.append(py::make_tuple(source, target, weight));
  return py::dict("names"_a = names, "neighbours"_a = neighbours, "edges"_a = edges,
                  "directed"_a = output.graph().directed(),
                  "outputs_of_vertices"_a = columns_in_python(output.outputs().of_vertices),
                  "outputs_of_edges"_a = columns_in_python(output.outputs().of_edges),
                  "told_of_vertices"_a = columns_in_python(output.told().of_vertices),
                  "told_of_edges"_a = columns_in_python(output.told().of_edges));
}

}  // namespace lockstep::python::detail
