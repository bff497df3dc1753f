#include "lockstep/python/binding/outputs.hpp"

#include <map>

#include "lockstep/support/encoding.hpp"

namespace lockstep::python::detail {
namespace {

/// A column has the widest kind that any node gives it.
enum class Width : std::uint8_t { whole, long_whole, real, text };

Width width_of(py::handle cell) {
  if (PyUnicode_Check(cell.ptr())) return Width::text;
  if (PyFloat_Check(cell.ptr())) return Width::real;
  int overflow = 0;
  if (!cell.is_none()) PyLong_AsLongLongAndOverflow(cell.ptr(), &overflow);
  return overflow != 0 ? Width::long_whole : Width::whole;
}

struct ColumnUse {
  std::size_t position = 0;
  Width width = Width::whole;
};
using ColumnUses = std::map<std::string, ColumnUse>;

void note_use(ColumnUses& uses, const std::string& name, ColumnUse use) {
  ColumnUse& known = uses.try_emplace(name, use).first->second;
  known = {std::min(known.position, use.position), std::max(known.width, use.width)};
}

/// Collective: those of all ranks' nodes.
ColumnUses column_uses(const Communicator& ranks, const std::vector<py::object>& results) {
  ColumnUses uses;
  for (const py::object& result : results) {
    if (!result) continue;
    std::size_t position = 0;
    for (const auto [name, value] : py::reinterpret_borrow<py::dict>(result)) {
      note_use(uses, name.cast<std::string>(), {position++, width_of(value)});
    }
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
                   const std::string& name, VertexColumn::Kind kind) {
  const auto cell_of = [&](const py::object& result) -> std::optional<Cell> {
    const py::object value = result ? result.attr("get")(name) : py::none();
    return value.is_none() ? std::nullopt : std::optional(Convert(value).template cast<Cell>());
  };
  experiment.report_vertices(name, results, cell_of, kind);
}

py::object cell_in_python(const problems::Output& output, const VertexColumn& column,
                          VertexId vertex) {
  if (column.kind == VertexColumn::Kind::real) return py::cast(column.reals[vertex]);
  if (column.has_long_numbers && column.texts[vertex])
    return py::int_(py::cast(column.texts[vertex]));
  if (column.kind == VertexColumn::Kind::text) return py::cast(column.texts[vertex]);
  const std::int64_t id = column.values[vertex].value_or(-1);
  if (column.kind == VertexColumn::Kind::vertex && id >= 0 && id < output.graph().vertex_count())
    return py::cast(output.name(static_cast<VertexId>(id)));
  return py::cast(column.values[vertex]);
}

}  // namespace

void report_outputs(Experiment& experiment, const std::vector<py::object>& results,
                    const std::set<std::string>& vertices, const std::string& usual_output) {
  ColumnUses uses = column_uses(experiment.ranks(), results);
  if (uses.empty()) uses[usual_output] = {};
  std::vector<std::pair<std::string, ColumnUse>> ordered(uses.begin(), uses.end());
  std::ranges::stable_sort(ordered, {}, [](const auto& entry) { return entry.second.position; });
  for (const auto& [name, use] : ordered) {
    const auto kind =
        vertices.contains(name) ? VertexColumn::Kind::vertex : VertexColumn::Kind::number;
    if (use.width == Width::whole)
      report_column<std::int64_t, py::int_>(experiment, results, name, kind);
    if (use.width == Width::real)
      report_column<double, py::float_>(experiment, results, name, kind);
    if (use.width == Width::text || use.width == Width::long_whole)
      report_column<std::string, py::str>(experiment, results, name, kind);
    experiment.findings().columns.back().has_long_numbers = use.width == Width::long_whole;
  }
}

py::tuple in_python(const problems::Output& output) {
  py::dict neighbours;
  py::dict outputs;
  for (const VertexColumn& column : output.vertex_columns())
    outputs[py::str(column.name)] = py::dict();
  for (VertexId vertex = 0; vertex < output.graph().vertex_count(); ++vertex) {
    const py::str name(output.name(vertex));
    py::list others;
    for (const VertexId other : output.neighbours(vertex)) others.append(output.name(other));
    neighbours[name] = others;
    for (const VertexColumn& column : output.vertex_columns())
      outputs[py::str(column.name)][name] = cell_in_python(output, column, vertex);
  }
  return py::make_tuple(neighbours, outputs);
}

}  // namespace lockstep::python::detail
