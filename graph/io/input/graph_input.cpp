#include "lockstep/graph/io/input/graph_input.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lockstep/graph/io/coordinates.hpp"
#include "lockstep/graph/io/input/look_alike_names.hpp"

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {

GraphInput::GraphInput(const GraphSource& source, const EdgeSink& sink)
    : TextReader(source.spec, source.encoding),
      source_(source),
      batcher_(sink),
      numbers_(*this, source.decimal_mark) {
  header_.shape.directed = source.direction == Direction::directed;
  if (const auto& member = file().member(); member && !member->warning.empty())
    warn_at(0, member->warning);
  if (source.x_key.empty() != source.y_key.empty()) fail_at(0, "give both x_key and y_key");
}

void GraphInput::warn_at(std::uint64_t line, std::string_view message) {
  constexpr std::size_t most_warnings = 20;
  if (header_.warnings.size() < most_warnings) {
    header_.warnings.push_back(locate(line, message));
  } else if (header_.warnings.size() == most_warnings) {
    header_.warnings.push_back(locate(0, "further warnings are not shown"));
  }
}

void GraphInput::drop_or_refuse(std::uint64_t line, std::string_view lack,
                                std::string_view remedy) {
  if (source_.drop_incomplete) return warn_at(line, fmt::format("left out: {}", lack));
  fail_at(line,
          fmt::format("{}; {}, or leave it out with --set drop_incomplete=true", lack, remedy));
}

std::uint64_t GraphInput::count(std::string_view text, std::string_view what) const {
  if (const auto value = parse_unsigned(text)) return *value;
  fail(fmt::format("expected {}, found {}", what, text.empty() ? "nothing" : excerpt(text)));
}

std::string_view GraphInput::usual_spelling(std::string_view name) {
  if (source_.spelling != Spelling::loose) return name;
  const std::string folded = folded_name(name);
  return spellings_.try_emplace(folded, name_as_number(folded) ? folded : name).first->second;
}

std::optional<VertexId> GraphInput::find_vertex(std::string_view name) {
  if (!declared_vertices_) {
    name = usual_spelling(name);
    return names_.contains(name) ? std::optional(names_.id_of(name)) : std::nullopt;
  }
  const auto number = name_as_number(name);
  if (!number || *number - first_declared_name_ >= *declared_vertices_) return std::nullopt;
  return static_cast<VertexId>(*number - first_declared_name_);
}

VertexId GraphInput::named_vertex(std::string_view name) {
  name = usual_spelling(name);
  if (const auto number = name_as_number(name)) return named_vertex(*number);
  if (const auto fault = fault_in_name(name)) fail(*fault);
  return within_limit(names_.id_of_text(name));
}

VertexId GraphInput::within_limit(VertexId id) const {
  if (id >= max_vertices) fail(fmt::format("more vertices than the limit of {}", max_vertices));
  return id;
}

VertexId GraphInput::declare_vertices(std::string_view text) {
  return declare_vertices(count(text, "the number of vertices"), 1);
}

VertexId GraphInput::declare_vertices(std::uint64_t vertices, std::uint64_t first_name) {
  if (vertices > max_vertices) {
    fail(fmt::format("{} vertices are more than the limit of {}", vertices, max_vertices));
  }
  first_declared_name_ = first_name;
  declaration_line_ = line();
  return declared_vertices_.emplace(static_cast<VertexId>(vertices));
}

VertexId GraphInput::numbered_vertex(std::string_view text) const {
  const std::uint64_t number = count(text, "a vertex number");
  const VertexId last = declared_vertices_.value_or(0);
  if (number == 0 || number > last) {
    fail(fmt::format("vertex {} is outside the range 1 to {} that the header sets", number, last));
  }
  return static_cast<VertexId>(number - 1);
}

double GraphInput::weight(std::string_view text) {
  if (source_.unweighted) return 1;
  if (text.empty()) fail("the weight is missing; --unweighted ignores weights");
  const std::optional<double> value = numbers_.read(text);
  if (!value || !std::isfinite(*value)) {
    fail(fmt::format("the weight {} is not a {}number; --unweighted ignores weights", excerpt(text),
                     value ? "finite " : ""));
  }
  return weight(*value);
}

double GraphInput::weight(double value) {
  if (source_.unweighted) return 1;
  header_.shape.weighted = true;
  if (value < 0 && header_.first_negative_weight.empty())
    header_.first_negative_weight = locate(line(), fmt::format("weight {}", value));
  return value == 0 ? 0 : value;  // -0 would hash unlike 0.
}

void GraphInput::name_axes(std::string_view x, std::string_view y) {
  set_graph_attribute({std::string(x_key_attribute), std::string(x), AttributeType::text});
  set_graph_attribute({std::string(y_key_attribute), std::string(y), AttributeType::text});
}

void GraphInput::refuse_weight_key(std::string_view format) const {
  if (source_.weight_key.empty() || source_.unweighted) return;
  fail_at(0, fmt::format("{} files have no named attributes; leave out weight_key", format));
}

void GraphInput::declare_directed() {
  holds_arcs_ = true;
  header_.shape.directed = source_.direction != Direction::undirected;
}

void GraphInput::require_direction(std::uint64_t line, std::string_view sign) const {
  if (source_.direction != Direction::as_given) return;
  fail_at(
      line,
      fmt::format("{}; pass --directed to keep directions, or --undirected to ignore them", sign));
}

void GraphInput::check_count(std::uint64_t declared, std::uint64_t found, std::string_view items) {
  if (found == declared) return;
  const std::string mismatch =
      fmt::format("the header declares {} {}, but there are {}", declared, items, found);
  if (found < declared) fail("the file is cut short: " + mismatch);
  warn_at(0, mismatch + "; all were read");
}

void GraphInput::refuse_if_empty() const {
  if (names_.size() == 0 && !source_.may_be_empty) fail_at(0, "the file holds no edges");
}

void GraphInput::check_names() const {
  // The names in a spanner's file are checked against its graph's.
  if (!doubts_names_ || source_.spelling == Spelling::exact || source_.may_be_empty) return;
  auto doubt = find_look_alike_names(header_.names);
  if (!doubt && doubts_rows_) doubt = find_stray_name(header_.names);
  if (doubt) fail_at(0, *doubt);
}

void GraphInput::check_opposite_rows() {
  const auto unlike = std::exchange(open_rows_, {}).find_unlike(header_.final_id);
  if (!unlike) return;
  const auto& [one, other] = *unlike;
  require_direction(0,
                    fmt::format("{} to {} has the weight {}, and the way back has {}",
                                excerpt(header_.names.name(one.source)),
                                excerpt(header_.names.name(one.target)), one.weight, other.weight));
}

GraphHeader GraphInput::finish(std::string_view format) {
  if (declared_vertices_ && *declared_vertices_ > max_unmentioned_vertices + 2 * edges_) {
    fail_at(declaration_line_,
            fmt::format("{} vertices for {} edges: more isolated vertices than the limit of {}",
                        *declared_vertices_, edges_, max_unmentioned_vertices));
  }
  batcher_.flush();
  header_.names = declared_vertices_
                      ? VertexNames::numbered(*declared_vertices_, first_declared_name_)
                      : names_.sort(header_.final_id);
  header_.format = format;
  check_names();
  check_opposite_rows();
  finish_attributes();
  for (const std::string_view setting : {x_key_attribute, y_key_attribute}) {
    const AttributeColumn* key = find_attribute(header_.attributes.graph, setting);
    const std::string_view name = key == nullptr ? "" : key->value(0).value_or("");
    if (!source_.x_key.empty() && find_attribute(header_.attributes.vertices, name) == nullptr)
      fail_at(0,
              fmt::format("no vertex has the attribute {} that {} names", excerpt(name), setting));
  }
  header_.shape.vertices = header_.names.size();
  return std::move(header_);
}

}  // namespace lockstep::detail
