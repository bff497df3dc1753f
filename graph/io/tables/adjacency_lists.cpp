// Adjacency lists: on each row a vertex, then its neighbours, as in "a b c", "a;b;c", "a: [b, c]"
// or "a<tab>b,c". An edge may be listed at either end.
#include "lockstep/graph/io/tables/adjacency_lists.hpp"

#include <algorithm>

#include "lockstep/graph/io/tables/table.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// What parts a vertex from its list. A colon or an arrow does only before a blank or the end,
/// since names may hold them.
std::pair<std::string_view, std::string_view> head_and_list(std::string_view line) {
  for (const std::string_view mark : {":", "->", "\t"}) {
    const std::size_t at = line.find(mark);
    if (at == line.npos || line.substr(0, at).find_first_of("\"{,;\t") != line.npos) continue;
    std::string_view list = line.substr(at + mark.size());
    if (mark != "\t" && !list.empty() && !is_blank(list[0])) continue;
    list = trim(list);
    if (list.size() >= 2 && contains("[{", list.front()) && contains("]}", list.back()))
      list = list.substr(1, list.size() - 2);
    return {trim(line.substr(0, at)), list};
  }
  return {"", line};
}

/// The first that some list has, outside the tuples that NetworkX writes for a grid's vertices.
char list_separator_of(const Table& table) {
  if (table.hint_line != 0) return table.separator;
  for (const char separator : separators) {
    const auto has_it = [&](const Line& line) {
      return !line.text.starts_with('(') && !contains(line.text, '"') &&
             contains(head_and_list(line.text).second, separator);
    };
    if (std::ranges::any_of(table.lines, has_it)) return separator;
  }
  return table.separator;
}

}  // namespace

void parse_adjacency_lists(GraphInput& input) {
  input.refuse_weight_key("Adjacency list");
  const Table table(input, {.header = Header::absent});
  const char separator = list_separator_of(table);
  FieldSplitter splitter(separator);
  std::vector<bool> heads_row;
  bool has_empty_list = false;
  for (std::string_view line; input.next_line(line);) {
    if (is_comment_line(line) || input.line() == table.hint_line) continue;
    const auto [head, list] = head_and_list(line);
    if (splitter.split(list) != FieldSplitter::Outcome::complete)
      input.fail("a quote is not closed, or text follows it");
    std::vector<std::string_view> names = splitter.fields();
    names.insert(names.begin(), head);
    std::erase(names, "");
    if (names.empty()) continue;
    const VertexId vertex = input.named_vertex(names[0]);
    for (const std::string_view neighbour : std::span(names).subspan(1))
      input.add_arc(vertex, input.named_vertex(neighbour), 1);
    heads_row.resize(input.named_vertex_count());
    heads_row[vertex] = true;
    has_empty_list = has_empty_list || names.size() == 1;
  }
  // A file with empty lists means to give each vertex a row.
  if (has_empty_list && separator == ' ' &&
      std::count(heads_row.begin(), heads_row.end(), false) > 0)
    input.fail_at(0,
                  "some neighbours have no row of their own; put names with blanks in quotes, or "
                  "give every vertex a row");
  input.refuse_if_empty();
}

}  // namespace lockstep::detail
