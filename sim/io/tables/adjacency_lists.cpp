// Adjacency lists: on each row a vertex, then its neighbours. An edge may be listed at either end.
#include "lockstep/sim/io/tables/adjacency_lists.hpp"

#include <algorithm>

#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// A colon or an arrow counts only before a blank or the end, since names may hold them.
std::size_t find_head_mark(std::string_view line, std::string_view mark) {
  const std::size_t at = line.find(mark);
  if (at == line.npos || mark == "\t") return at;
  const std::string_view rest = line.substr(at + mark.size());
  return rest.empty() || is_blank(rest[0]) ? at : line.npos;
}

std::string_view head_mark_of(std::span<const Line> lines) {
  for (const std::string_view mark : {":", "->"}) {
    const auto has_mark = [&](const Line& line) {
      const std::size_t at = find_head_mark(line.text, mark);
      return at != line.text.npos && line.text.substr(0, at).find_first_of("\"{,;\t") == mark.npos;
    };
    if (std::ranges::all_of(lines, has_mark)) return mark;
  }
  bool has_lists = false;
  for (const Line& line : lines) {
    const std::size_t tab = line.text.find('\t');
    if (tab == line.text.npos) continue;
    const std::string_view list = trim(line.text.substr(tab));
    if (contains(list, '\t')) return "";
    has_lists = has_lists || contains(list, ',') ||
                (contains(list, ' ') && list.find_first_not_of("0123456789 ") == list.npos);
  }
  return has_lists ? "\t" : "";
}

/// The first that some list has, outside the tuples that NetworkX writes for a grid's vertices.
char list_separator_of(std::span<const Line> lines, std::string_view head_mark) {
  if (!lines.empty() && lines[0].text.starts_with('(')) return ' ';
  for (const char separator : separators) {
    const std::size_t split = std::ranges::count_if(lines, [&](const Line& line) {
      const std::size_t head = head_mark.empty() ? 0 : line.text.find(head_mark);
      return head != line.text.npos &&
             contains(trim(line.text.substr(head + head_mark.size())), separator);
    });
    // Without a mark the first row has a separator too, unless its vertex is isolated.
    if (split > 0 && (!head_mark.empty() || 4 * split > lines.size())) return separator;
  }
  return ' ';
}

}  // namespace

ListSplitter::ListSplitter(std::span<const Line> sample)
    : head_mark_(head_mark_of(sample)),
      separator_(list_separator_of(sample, head_mark_)),
      fields_(separator_) {}

bool ListSplitter::split(std::string_view line) {
  names_.clear();
  if (!head_mark_.empty()) {
    const std::size_t mark = std::min(find_head_mark(line, head_mark_), line.size());
    if (!trim(line).empty()) names_.push_back(trim(line.substr(0, mark)));
    line = trim(line.substr(std::min(mark + head_mark_.size(), line.size())));
    if (line.size() >= 2 && contains("[{", line.front()) && contains("]}", line.back()))
      line = line.substr(1, line.size() - 2);
  }
  if (fields_.split(line) != FieldSplitter::Outcome::complete) return false;
  for (const std::string_view field : fields_.fields()) {
    if (!field.empty() || names_.empty()) names_.push_back(field);
  }
  return true;
}

void parse_adjacency_lists(GraphInput& input) {
  input.refuse_weight_key("Adjacency list");
  const std::string_view start = input.sample();
  const TableSample sample(input.path(), start, input.sample_is_all());
  ListSplitter splitter(sample.lines());
  const std::uint64_t hint_line = sample.separator_hint().value_or(Line{}).number;
  std::vector<bool> heads_row;
  bool has_empty_list = false;
  for (std::string_view line; input.next_line(line);) {
    if (is_comment_line(line) || input.line() == hint_line) continue;
    if (!splitter.split(line)) input.fail("a quote is not closed, or text follows it");
    if (splitter.names().empty()) continue;
    const VertexId vertex = input.named_vertex(splitter.names()[0]);
    for (const std::string_view neighbour : std::span(splitter.names()).subspan(1))
      input.add_arc(vertex, input.named_vertex(neighbour), 1);
    heads_row.resize(input.named_vertex_count());
    heads_row[vertex] = true;
    has_empty_list = has_empty_list || splitter.names().size() == 1;
  }
  // A file with empty lists means to give each vertex a row.
  if (has_empty_list && splitter.separator() == ' ' &&
      std::count(heads_row.begin(), heads_row.end(), false) > 0)
    input.warn_at(0, "some neighbours have no row of their own; put names with blanks in quotes");
  input.refuse_if_empty();
}

}  // namespace lockstep::detail
