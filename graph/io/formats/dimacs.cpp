// DIMACS: comments "c ...", a problem line "p kind n m", then edges "e u v [w]" or arcs "a u v w".
#include <fmt/format.h>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class DimacsParser {
 public:
  explicit DimacsParser(GraphInput& input) : input_(input) {}

  void parse() {
    for (std::string_view line; input_.next_line(line);) {
      std::string_view rest = line;
      const std::string tag = lower_case(take_word(rest));
      if (tag.empty() || contains("c%#", tag[0])) continue;
      if (tag == "p") {
        read_problem(rest);
      } else if (!declared_edges_) {
        input_.fail(
            fmt::format("expected the problem line, such as 'p edge 5 7', found {}; if "
                        "this is not DIMACS, pass --format",
                        excerpt(line)));
      } else if (tag == "e" || tag == "a") {
        read_edge(tag == "a", rest);
      } else if (is_digit(tag[0])) {
        read_edge(false, line);                            // The PACE challenges leave out the "e".
      } else if (!is_one_of(tag, {"n", "v", "d", "x"})) {  // Vertex values and geometry.
        input_.fail(fmt::format("{} is not a DIMACS line", excerpt(line)));
      }
    }
    if (!declared_edges_) input_.fail("there is no problem line, such as 'p edge 5 7'");
    if (edges_ > 0 && *declared_edges_ == 2 * edges_ && !arcs_) {
      return input_.warn_at(0, fmt::format("the header declares {} edges, but there are {}; "
                                           "taken to count each from both ends",
                                           *declared_edges_, edges_));
    }
    input_.check_count(*declared_edges_, edges_, "edges");
  }

 private:
  void read_problem(std::string_view rest) {
    if (declared_edges_) input_.fail("a second problem line; a file holds one graph");
    const std::string kind = lower_case(take_word(rest));
    if (kind == "cnf" || kind == "wcnf") input_.fail("this is a formula, not a graph");
    if (kind == "max" && !input_.source().unweighted)
      input_.fail(
          "the numbers of a flow problem are capacities, not lengths; --unweighted ignores them");
    has_capacities_ = kind == "min";
    if (is_one_of(kind, {"sp", "max", "min", "asn"})) input_.declare_directed();
    input_.declare_vertices(take_word(rest));
    declared_edges_ = input_.count(take_word(rest), "the number of edges");
  }

  void read_edge(bool is_arc, std::string_view rest) {
    const VertexId source = input_.numbered_vertex(take_word(rest));
    const VertexId target = input_.numbered_vertex(take_word(rest));
    if (has_capacities_) {
      take_word(rest);
      take_word(rest);
    }
    const std::string_view weight_text = take_word(rest);
    if (edges_++ == 0) {
      arcs_ = is_arc;
      weights_ = !weight_text.empty();
      if (arcs_) input_.declare_directed();
      if (!trim(rest).empty()) input_.warn("values after the weight are ignored");
    }
    if (is_arc != arcs_) input_.fail("the file mixes edges ('e') with arcs ('a')");
    if (!weights_ && !weight_text.empty() && !input_.source().unweighted) {
      input_.fail("this edge has a weight and the first has none; --unweighted ignores weights");
    }
    const double weight = weights_ ? input_.weight(weight_text) : 1;
    if (is_arc) {
      input_.add_arc(source, target, weight);
    } else {
      input_.add_edge(source, target, weight);
    }
  }

  GraphInput& input_;
  std::optional<std::uint64_t> declared_edges_;
  std::uint64_t edges_ = 0;
  bool has_capacities_ = false;  // Minimum-cost flow: "a u v lower upper cost".
  bool arcs_ = false;
  bool weights_ = false;
};

}  // namespace

void parse_dimacs(GraphInput& input) {
  input.refuse_weight_key("DIMACS");
  DimacsParser(input).parse();
}

}  // namespace lockstep::detail
