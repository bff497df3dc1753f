#include "lockstep/sim/io/input/graph_input.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lockstep/sim/io/input/look_alike_names.hpp"
#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// Whether the mark in a number stands where one between thousands would, as in 12,345.
bool could_group_thousands(std::string_view number, std::size_t mark) {
  const std::size_t first = is_digit(number[0]) ? 0 : 1;
  return mark > first && mark - first <= 3 && number[first] != '0' && number.size() == mark + 4 &&
         parse_unsigned(number.substr(mark + 1));
}

}  // namespace

GraphInput::GraphInput(const GraphSource& source, const EdgeSink& sink)
    : TextReader(source.spec), source_(source), batcher_(sink) {
  header_.shape.directed = source.direction == Direction::directed;
  if (const auto& member = file().member(); member && !member->warning.empty())
    warn_at(0, member->warning);
}

void GraphInput::warn_at(std::uint64_t line, std::string_view message) {
  constexpr std::size_t most_warnings = 20;
  if (header_.warnings.size() < most_warnings) {
    header_.warnings.push_back(locate(line, message));
  } else if (header_.warnings.size() == most_warnings) {
    header_.warnings.push_back(locate(0, "further warnings are not shown"));
  }
}

std::uint64_t GraphInput::count(std::string_view text, std::string_view what) const {
  if (const auto value = parse_unsigned(text)) return *value;
  fail(fmt::format("expected {}, found {}", what, text.empty() ? "nothing" : excerpt(text)));
}

VertexId GraphInput::named_vertex(std::string_view name) {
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
  const std::optional<double> value = parse_real_or_comma(text);
  if (!value || !std::isfinite(*value)) {
    fail(fmt::format("the weight {} is not a {}number; --unweighted ignores weights", excerpt(text),
                     value ? "finite " : ""));
  }
  note_decimal_mark(text);
  header_.shape.weighted = true;
  if (*value < 0 && header_.first_negative_weight.empty()) {
    header_.first_negative_weight = locate(line(), fmt::format("weight {}", text));
  }
  return *value == 0 ? 0 : *value;  // -0 would hash unlike 0.
}

void GraphInput::note_decimal_mark(std::string_view text) {
  const std::size_t mark =
      std::find_if(text.begin(), text.end(), [](char c) { return c == '.' || c == ','; }) -
      text.begin();
  if (mark == text.size()) return;
  MarkUse& use = text[mark] == '.' ? point_ : comma_;
  if (use.first_text.empty()) use = {line(), std::string(text)};
  use.surely_decimal = use.surely_decimal || !could_group_thousands(text, mark);
}

void GraphInput::check_decimal_marks() {
  const bool points = !point_.first_text.empty();
  const bool commas = !comma_.first_text.empty();
  const auto doubt = [](const MarkUse& use) {
    return fmt::format("the weight {} may be a fraction or have its thousands grouped",
                       excerpt(use.first_text));
  };
  constexpr std::string_view remedy =
      "; write weights with one kind of decimal mark and no grouping, or pass --unweighted";
  if (commas && !comma_.surely_decimal && (points || !comma_expected_)) {
    fail_at(comma_.first_line, doubt(comma_).append(remedy));
  }
  if (points && !point_.surely_decimal) {
    if (commas) fail_at(point_.first_line, doubt(point_).append(remedy));
    if (comma_expected_) warn_at(point_.first_line, doubt(point_) + "; read as a fraction");
  }
}

void GraphInput::refuse_weight_key(std::string_view format) const {
  if (source_.weight_key.empty() || source_.unweighted) return;
  fail_at(0, fmt::format("{} files have no named attributes; leave out weight_key", format));
}

void GraphInput::declare_directed() {
  holds_arcs_ = true;
  header_.shape.directed = source_.direction != Direction::undirected;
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

GraphHeader GraphInput::finish(std::string_view format) {
  check_decimal_marks();
  if (declared_vertices_ && *declared_vertices_ > max_unmentioned_vertices + 2 * edges_) {
    fail_at(declaration_line_,
            fmt::format("{} vertices for {} edges: more isolated vertices than the limit of {}",
                        *declared_vertices_, edges_, max_unmentioned_vertices));
  }
  if (met_windows_1252()) {
    warn_at(0, "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8");
  }
  batcher_.flush();
  header_.names = declared_vertices_
                      ? VertexNames::numbered(*declared_vertices_, first_declared_name_)
                      : names_.sort(header_.final_id);
  header_.format = format;
  finish_attributes();
  for (const std::string& finding : find_look_alike_names(header_.names)) warn_at(0, finding);
  header_.shape.vertices = header_.names.size();
  return std::move(header_);
}

}  // namespace lockstep::detail
