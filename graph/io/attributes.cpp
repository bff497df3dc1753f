#include "lockstep/graph/io/attributes.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/bytes.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep {
namespace {

/// Version 2 goes on where version 1 ends, and is written only if there is more to say.
std::uint64_t version_of(const Attributes& attributes) {
  return attributes.weights_are_measured || !attributes.parallel_links.empty() ? 2 : 1;
}

void put_links(ByteWriter& out, const Attributes& attributes) {
  out.number(attributes.weights_are_measured ? 1 : 0)
      .blob(detail::image_of(attributes.parallel_links));
  out.number(attributes.doubtful_links ? 1 : 0).plain(attributes.doubtful_links.value_or(Edge()));
  out.number(attributes.points ? 1 : 0);
  if (const auto& points = attributes.points)
    out.text(points->metric).blob(detail::image_of(points->places));
}

void take_links(ByteReader& in, Attributes& attributes) {
  attributes.weights_are_measured = in.number() != 0;
  attributes.parallel_links = detail::array_from<WeightedEdge>(in.blob());
  const bool has_doubt = in.number() != 0;
  if (const auto ends = in.plain<Edge>(); has_doubt) attributes.doubtful_links = ends;
  if (in.number() == 0) return;
  attributes.points = {std::string(in.text()),
                       detail::array_from<std::array<double, 3>>(in.blob())};
}

void put_columns(ByteWriter& out, const std::vector<AttributeColumn>& columns) {
  out.number(columns.size());
  for (const AttributeColumn& column : columns) {
    out.text(column.name()).number(static_cast<std::uint64_t>(column.type()));
    out.number(column.fallback() ? 1 : 0).text(column.fallback().value_or(""));
    out.sorted(column.rows());
    for (const auto row : column.rows()) out.text(column.own_value(row).value_or(""));
  }
}

AttributeType take_type(ByteReader& in) {
  const std::uint64_t type = in.number();
  if (type > static_cast<std::uint64_t>(AttributeType::text)) throw DecodeError();
  return static_cast<AttributeType>(type);
}

std::vector<AttributeColumn> take_columns(ByteReader& in) {
  std::vector<AttributeColumn> columns;
  for (std::uint64_t left = in.number(); left > 0; --left) {
    std::string name(in.text());
    const AttributeType type = take_type(in);
    const bool has_fallback = in.number() != 0;
    const std::string fallback(in.text());
    AttributeColumn& column = columns.emplace_back(
        std::move(name), type, has_fallback ? std::optional(fallback) : std::nullopt);
    for (const auto row : in.sorted()) column.append(row, in.text());
  }
  return columns;
}

Attributes take_attributes(ByteReader& in) {
  const std::uint64_t version = in.number();
  Attributes attributes;
  attributes.graph = take_columns(in);
  attributes.vertices = take_columns(in);
  attributes.edges = take_columns(in);
  VertexId source = 0;
  for (std::uint64_t left = in.number(); left > 0; --left) {
    source += in.number<VertexId>();
    const Edge edge{source, in.number<VertexId>()};
    if (!attributes.edge_ends.empty() && edge < attributes.edge_ends.back()) throw DecodeError();
    attributes.edge_ends.push_back(edge);
  }
  attributes.directed = in.number() != 0;
  attributes.weight_name = in.text();
  attributes.weight_type = take_type(in);
  if (version == 2) take_links(in, attributes);
  return attributes;
}

}  // namespace

bool detail::is_of_type(std::string_view value, AttributeType type) {
  if (type == AttributeType::boolean) return value == "true" || value == "false";
  if (type == AttributeType::text) return true;
  const char* const end = value.data() + value.size();
  std::int64_t integer = 0;
  double real = 0;
  const auto [stop, error] = type == AttributeType::integer
                                 ? std::from_chars(value.data(), end, integer)
                                 : std::from_chars(value.data(), end, real);
  return error == std::errc{} && stop == end;
}

AttributeColumn::AttributeColumn(std::string name, AttributeType type,
                                 std::optional<std::string> fallback)
    : name_(std::move(name)), type_(type), fallback_(std::move(fallback)) {
  if (fallback_ && !detail::is_of_type(*fallback_, type_))
    throw std::invalid_argument("an attribute's fallback is not of its type");
}

void AttributeColumn::append(Row row, std::string_view value) {
  if (row == Attributes::no_row || (!rows_.empty() && row <= rows_.back()))
    throw std::invalid_argument("an attribute's rows must increase");
  if (!detail::is_of_type(value, type_))
    throw std::invalid_argument("an attribute's value is not of its type");
  rows_.push_back(row);
  values_ += value;
  value_ends_.push_back(values_.size());
}

std::optional<std::string_view> AttributeColumn::own_value(Row row) const {
  std::size_t index = row;  // Most columns have no gaps.
  if (index >= rows_.size() || rows_[index] != row) {
    index = std::lower_bound(rows_.begin(), rows_.end(), row) - rows_.begin();
    if (index == rows_.size() || rows_[index] != row) return std::nullopt;
  }
  const std::size_t begin = index == 0 ? 0 : value_ends_[index - 1];
  return std::string_view(values_).substr(begin, value_ends_[index] - begin);
}

std::optional<std::string_view> AttributeColumn::value(Row row) const {
  if (const auto own = own_value(row)) return own;
  return fallback_;
}

std::optional<double> AttributeColumn::number(Row row) const {
  const auto real = detail::parse_real(detail::trim(value(row).value_or("")));
  return real && std::isfinite(*real) ? real : std::nullopt;
}

AttributeColumn::Row Attributes::edge_row(VertexId source, VertexId target) const {
  if (!directed && source > target) std::swap(source, target);
  const auto found = std::ranges::lower_bound(edge_ends, Edge{source, target});
  if (found == edge_ends.end() || *found != Edge{source, target}) return no_row;
  return static_cast<AttributeColumn::Row>(found - edge_ends.begin());
}

AttributeColumn::Row Attributes::link_row(const Graph& links, EdgeIndex link) const {
  const auto [source, target] = links.edge(link).ends();
  AttributeColumn::Row first = edge_row(source, target);
  if (first == no_row && !links.directed()) first = edge_row(target, source);
  if (first == no_row || !links.has_parallel_edges()) return first;
  const std::size_t row = first + std::size_t{link - links.edges_between(source, target).first};
  return row < edge_ends.size() && edge_ends[row] == edge_ends[first]
             ? static_cast<AttributeColumn::Row>(row)
             : no_row;
}

Graph Attributes::with_parallel_links(const Graph& simple) const {
  std::vector<WeightedEdge> links;
  std::ranges::merge(simple.edges(), parallel_links, std::back_inserter(links));
  return Graph::with_parallel_edges(simple.shape(), std::move(links));
}

std::string Attributes::serialize() const {
  ByteWriter out;
  out.number(version_of(*this));
  for (const auto* columns : {&graph, &vertices, &edges}) put_columns(out, *columns);
  out.number(edge_ends.size());
  VertexId previous = 0;
  for (const auto [source, target] : edge_ends)
    out.number(source - std::exchange(previous, source)).number(target);
  out.number(directed ? 1 : 0).text(weight_name).number(static_cast<std::uint64_t>(weight_type));
  if (version_of(*this) == 2) put_links(out, *this);
  out.plain(detail::hash64(out.view()));
  return std::string(text_of(out.view()));
}

Attributes Attributes::deserialize(std::string_view bytes) {
  const auto damaged = [] { return InputError("the stored attributes are damaged"); };
  try {
    ByteReader in(bytes_of(bytes));
    Attributes attributes = take_attributes(in);
    // This checks the hash at the end, and that nothing follows it.
    if (attributes.serialize() != bytes) throw damaged();
    return attributes;
  } catch (const DecodeError&) {
    throw damaged();
  } catch (const std::invalid_argument&) {
    throw damaged();
  }
}

const AttributeColumn* find_attribute(const std::vector<AttributeColumn>& columns,
                                      std::string_view name) {
  const AttributeColumn* found = nullptr;
  for (const AttributeColumn& column : columns) {
    if (column.name() == name) return &column;
    if (found == nullptr && detail::equal_but_for_case(column.name(), name)) found = &column;
  }
  return found;
}

}  // namespace lockstep
