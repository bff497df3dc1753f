#include "lockstep/graph/io/tables/vertex_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/roles.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// The x and y of "POINT (1 2)", or of "SRID=4326;POINT Z(1 2 0)".
std::optional<std::pair<std::string_view, std::string_view>> well_known_point(
    std::string_view text) {
  const std::size_t open = text.find('(');
  if (open == text.npos || !text.ends_with(')')) return std::nullopt;
  const std::string_view kind = text.substr(0, open).substr(text.substr(0, open).find(';') + 1);
  if (!lower_case(kind).starts_with("point")) return std::nullopt;
  text = text.substr(open + 1, text.size() - open - 2);
  const std::string_view x = take_word(text);
  return std::pair(x, take_word(text));
}

/// Reads the attributes of a vertex from a row.
class VertexColumns {
 public:
  VertexColumns(const Table& table, const GraphSource& source) : names_(table.header.fields) {
    const bool is_keyed = !source.x_key.empty();
    names_.resize(table.width);
    if (!table.is_named()) {
      names_.assign(table.width, "");
      if (!is_keyed && (table.width == 2 || table.width == 3))
        axes_ = {table.width - 2, table.width - 1};
    }
    std::vector<Axes> named = named_axes(names_);
    std::erase_if(named, [](const Axes& axes) { return !axes.is_place; });
    if (is_keyed) {
      axes_ = {table.column_of("x_key", source.x_key), table.column_of("y_key", source.y_key)};
      const auto same = std::ranges::find(named, axes_->x, &Axes::x);
      axes_->in_degrees = same != named.end() && same->in_degrees && same->y == axes_->y;
    } else if (!named.empty()) {
      axes_ = named[0];
      rival_ = named.size() > 1 && named[1].in_degrees ? std::optional(named[1]) : std::nullopt;
    }
    if (axes_ && names_[axes_->x].empty()) names_[axes_->x] = "x";
    if (axes_ && names_[axes_->y].empty()) names_[axes_->y] = "y";
    if (axes_ && !table.is_named() && names_[0].empty()) names_[0] = "name";
    for (std::size_t column = 0; column < names_.size() && !axes_ && !table.rows.empty();
         ++column) {
      if (role_of(names_[column]) == Role::geometry && well_known_point(table.rows[0][column]))
        geometry_ = column;
    }
  }

  bool has_place() const { return axes_ || geometry_; }
  bool in_degrees() const { return axes_ && axes_->in_degrees; }
  bool is_place(std::size_t column) const {
    return column == geometry_ || (axes_ && (column == axes_->x || column == axes_->y));
  }
  const std::vector<std::string>& names() const { return names_; }

  /// Tells `input` which attributes are the coordinates, and `numbers` how they are written.
  void announce(const Table& table, GraphInput& input, NumberReader& numbers) const {
    if (!axes_) return;
    if (rival_) {
      const auto reading = [&](const Axes& axes) {
        return table.flag("x_key", axes.x) + ' ' + table.flag("y_key", axes.y);
      };
      table.refuse("the rows have more than one place", {reading(*axes_), reading(*rival_)});
    }
    if (!input.source().x_key.empty()) input.name_axes(names_[axes_->x], names_[axes_->y]);
    // Degrees have no thousands.
    if (table.separator == ';' || in_degrees()) numbers.expect_comma();
    for (const Row& row : table.rows) {
      for (const std::string_view cell : {row[axes_->x], row[axes_->y]})
        numbers.learn_from(in_degrees() ? std::string(cell) + '0' : std::string(cell));
    }
  }

  /// The coordinates come first, if the row has them.
  std::vector<Attribute> read(const RowSplitter& row, NumberReader& numbers,
                              const TextReader& file) const {
    std::vector<Attribute> attributes;
    const auto add_coordinate = [&](const std::string& key, std::string_view cell) {
      if (const auto value = coordinate_in(cell, numbers, file))
        attributes.push_back({key, *value, AttributeType::real});
    };
    if (axes_) {
      for (const std::size_t column : {axes_->x, axes_->y})
        add_coordinate(names_[column], row[column]);
    } else if (const auto point = geometry_ ? well_known_point(row[*geometry_]) : std::nullopt) {
      add_coordinate("x", point->first);
      add_coordinate("y", point->second);
    }
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (column_key(names_[column]) == "z" && !is_place(column) && is_number(row[column])) {
        add_coordinate("z", row[column]);
      } else if (!is_place(column) && !row[column].empty()) {
        attributes.push_back({names_[column], std::string(without_formula_guard(row[column]))});
      }
    }
    return attributes;
  }

  std::string description(const Table& table) const {
    if (!axes_) return "coordinates " + table.shown(geometry_.value_or(0));
    return fmt::format("coordinates {} and {}", table.shown(axes_->x), table.shown(axes_->y));
  }

 private:
  std::vector<std::string> names_;
  std::optional<Axes> axes_;
  std::optional<Axes> rival_;
  std::optional<std::size_t> geometry_;
};

/// The first column that tells the rows apart, and has words or is called as names are.
std::optional<std::size_t> column_of_names(const Table& table, const VertexColumns& columns) {
  for (std::size_t column = 0; column < table.width; ++column) {
    const std::string& name = columns.names()[column];
    const bool may_name =
        names_vertices(name) || (!table.is_numeric(column) && role_of(name) == Role::unknown);
    if (may_name && !columns.is_place(column) && table.is_unique(column)) return column;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> coordinate_in(std::string_view cell, NumberReader& numbers,
                                         const TextReader& file) {
  if (is_missing_value(cell)) return std::nullopt;
  const std::optional<double> value = numbers.read(cell);
  if (!value || !std::isfinite(*value))
    file.fail(fmt::format("the coordinate {} is not a plain decimal number", excerpt(cell)));
  return fmt::format("{}", *value);
}

bool names_a_place(const Table& table, const GraphSource& source) {
  return (table.is_named() || !source.x_key.empty()) && VertexColumns(table, source).has_place();
}

LengthsFrom parse_point_table(GraphInput& input) {
  input.refuse_weight_key("Point");
  const GraphSource& source = input.source();
  const Table table(input, source);
  const VertexColumns columns(table, source);
  if (!columns.has_place()) {
    table.refuse(
        "no columns are named as coordinates; x_key takes the column of x or longitude, and y_key "
        "that of y or latitude",
        {});
  }
  columns.announce(table, input, input.numbers());
  std::string description = columns.description(table);
  if (const auto column = column_of_names(table, columns); column && source.name_key.empty()) {
    input.declare_name_key(columns.names()[*column]);
    description += ", names " + table.shown(*column);
  }
  input.describe_columns(std::move(description));

  DegreeDoubt degrees;
  for (RowSplitter row(input, table); row.next();) {
    const std::vector<Attribute> attributes = columns.read(row, input.numbers(), input);
    if (!is_missing_value(row[0]) && !row.name(0, source.spelling)) {
      input.drop_or_refuse(input.line(),
                           fmt::format("the row {} may be a sum", excerpt(row.text())),
                           "put its name in quotes if it is a point");
      continue;
    }
    if (attributes.size() < 2 || !attributes[1].type || attributes[1].key == "z") {
      input.drop_or_refuse(input.line(),
                           fmt::format("the row {} has no coordinates", excerpt(row.text())),
                           "add them");
      continue;
    }
    const VertexId vertex = input.named_vertex(input.named_vertex_count() + std::uint64_t{1});
    for (const Attribute& attribute : attributes) input.set_vertex_attribute(vertex, attribute);
    degrees.see(parse_real(attributes[0].value).value_or(0),
                parse_real(attributes[1].value).value_or(0));
  }
  if (input.named_vertex_count() < 2) input.fail_at(0, "there are fewer than two points");
  if (source.lengths_from != LengthsFrom::none) return source.lengths_from;
  if (columns.in_degrees()) return LengthsFrom::great_circle;
  if (degrees.exists() && !source.unweighted)
    table.refuse("the coordinates may be degrees", {DegreeDoubt::on_earth, DegreeDoubt::in_plane});
  return LengthsFrom::euclidean;
}

void parse_vertex_table(GraphInput& input) {
  const GraphSource& source = input.source();
  TextReader file(source.vertex_table, source.encoding);
  const Table table(file, {.x_key = source.x_key, .header = Header::present});
  const VertexColumns columns(table, source);
  NumberReader numbers(file, source.decimal_mark);
  columns.announce(table, input, numbers);

  // The rows are joined to the graph by the column in which most of them name one of its vertices.
  std::size_t key = 0;
  std::pair<std::size_t, bool> best;
  for (std::size_t column = 0; column < table.width; ++column) {
    std::set<VertexId> found;
    for (const Row& row : table.rows) {
      if (const auto vertex = input.find_vertex(without_formula_guard(row[column])))
        found.insert(*vertex);
    }
    const bool is_called_id = column_key(table.header[column]) == "id";
    const std::pair score(
        table.header[column].empty() || columns.is_place(column) ? 0 : found.size(), is_called_id);
    if (score > best) key = column;
    best = std::max(best, score);
  }
  std::set<VertexId> listed;
  const VertexId mentioned = input.named_vertex_count();
  for (RowSplitter row(file, table); row.next();) {
    const auto name = row.name(key, source.spelling);
    if (!name) file.fail(fmt::format("the row {} names no vertex", excerpt(row.text())));
    if (const auto fault = fault_in_name(*name)) file.fail(*fault);
    const auto vertex =
        input.has_declared_vertices() ? input.find_vertex(*name) : input.named_vertex(*name);
    if (!vertex) file.fail(fmt::format("the graph has no vertex {}", excerpt(*name)));
    if (!listed.insert(*vertex).second)
      file.fail(fmt::format("{} has a row already", excerpt(*name)));
    for (const Attribute& attribute : columns.read(row, numbers, file)) {
      if (attribute.key != columns.names()[key]) input.set_vertex_attribute(*vertex, attribute);
    }
  }
  if (listed.empty() || (mentioned > 0 && *listed.begin() >= mentioned))
    table.refuse("no column of this vertex_table names the graph's vertices", {});
}

}  // namespace lockstep::detail
