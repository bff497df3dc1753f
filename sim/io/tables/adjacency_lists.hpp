#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "lockstep/sim/io/csv.hpp"
#include "lockstep/sim/io/input/graph_input.hpp"
#include "lockstep/sim/io/tables/table_sample.hpp"

namespace lockstep::detail {

/// Splits rows such as "a b c", "a;b;c", "a: [b, c]" or "a<tab>b,c", in the style of a sample.
class ListSplitter {
 public:
  explicit ListSplitter(std::span<const Line> sample);

  /// False if a quote is out of place.
  bool split(std::string_view line);

  /// The vertex, then its neighbours. Valid until the next split, and while the line lives.
  const std::vector<std::string_view>& names() const { return names_; }

  /// Whether a mark shows that lists follow. An arrow before blanks may be that of one edge.
  bool marks_lists() const {
    return head_mark_ == ":" || (head_mark_ == "->" && separator_ != ' ');
  }
  char separator() const { return separator_; }

 private:
  std::string_view head_mark_;  // What parts the vertex from its list, if not the separator.
  char separator_;
  FieldSplitter fields_;
  std::vector<std::string_view> names_;
};

void parse_adjacency_lists(GraphInput& input);

}  // namespace lockstep::detail
