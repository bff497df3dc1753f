// METIS: a header "n m [fmt [ncon]]", then for each vertex a line that lists its neighbours.
#include <fmt/format.h>

#include <bit>
#include <cstdlib>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {
namespace {

struct MetisHeader {
  VertexId vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t vertex_values = 0;  // The size and weights that precede the neighbours.
  bool edge_weights = false;
};

/// Checks that both ends list each edge, without keeping the edges: the lower end's listing adds
/// a fingerprint to its account, and the higher end's takes it away again.
class SymmetryCheck {
 public:
  void open_account(std::uint64_t line) { accounts_.push_back({.line = line}); }

  void record(VertexId vertex, VertexId neighbour, double weight) {
    const auto [lower, higher] = std::minmax(vertex, neighbour);
    const std::int64_t sign = vertex == lower ? 1 : -1;
    Account& account = accounts_[lower];
    account.fingerprints += sign * mix(mix(higher, 0), std::bit_cast<std::uint64_t>(weight));
    account.neighbour_sum += sign * higher;
    account.listings += sign;
  }

  void verify(const GraphInput& input) const {
    for (std::size_t vertex = 0; vertex < accounts_.size(); ++vertex) {
      const auto& [fingerprints, neighbour_sum, listings, line] = accounts_[vertex];
      if (fingerprints == 0) continue;
      const std::string culprit = std::abs(listings) == 1 && neighbour_sum * listings > 0
                                      ? fmt::format("vertex {}", neighbour_sum * listings + 1)
                                      : "a later vertex";
      input.fail_at(line, fmt::format("vertex {} and {} disagree about an edge; METIS lists each "
                                      "edge at both its ends, with the same weight",
                                      vertex + 1, culprit));
    }
  }

 private:
  struct Account {
    std::uint64_t fingerprints = 0;
    std::int64_t neighbour_sum = 0;
    std::int64_t listings = 0;
    std::uint64_t line = 0;
  };
  std::vector<Account> accounts_;
};

bool is_comment(std::string_view line) {
  line = trim(line);
  return line.starts_with('%') || line.starts_with('#');
}

MetisHeader read_header(GraphInput& input) {
  std::string_view line;
  do {
    if (!input.next_line(line)) input.fail("there is no METIS header 'vertices edges'");
  } while (is_comment(line) || trim(line).empty());
  line = line.substr(0, line.find('%'));

  MetisHeader header;
  header.vertices = input.declare_vertices(take_word(line));
  header.edges = input.count(take_word(line), "the number of edges");
  const std::string_view flags_text = take_word(line);
  const std::uint64_t flags = flags_text.empty() ? 0 : input.count(flags_text, "the format flags");
  const std::string_view constraints = take_word(line);
  if (flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1 || !trim(line).empty()) {
    input.fail(
        "a METIS header is 'vertices edges [fmt [ncon]]', where fmt is up to three binary "
        "digits; if this is an edge list, pass --format edgelist");
  }
  header.edge_weights = flags % 10 == 1;
  if (flags / 10 % 10 == 1) {
    header.vertex_values = std::max<std::uint64_t>(
        1, constraints.empty() ? 1 : input.count(constraints, "the number of vertex weights"));
  }
  header.vertex_values += flags / 100;
  return header;
}

}  // namespace

void parse_metis(GraphInput& input) {
  input.refuse_weight_key("METIS");
  const MetisHeader header = read_header(input);
  if (header.edge_weights) input.declare_weighted();

  SymmetryCheck symmetry;
  VertexId vertex = 0;
  std::uint64_t edges = 0;
  for (std::string_view line; input.next_line(line);) {
    if (is_comment(line)) continue;
    if (vertex == header.vertices) {
      if (trim(line).empty()) continue;
      input.fail(
          fmt::format("more lines than the header's {} vertices (an empty line is a vertex "
                      "too); if this is an edge list, pass --format edgelist",
                      header.vertices));
    }
    symmetry.open_account(input.line());
    for (std::uint64_t skipped = 0; skipped < header.vertex_values; ++skipped) {
      if (!parse_real(take_word(line)))
        input.fail("expected a vertex weight, as the header declares");
    }
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      const VertexId neighbour = input.numbered_vertex(word);
      const double weight = header.edge_weights ? input.weight(take_word(line)) : 1;
      if (neighbour != vertex) symmetry.record(vertex, neighbour, weight);
      if (neighbour < vertex) continue;
      input.add_edge(vertex, neighbour, weight);
      ++edges;
    }
    ++vertex;
  }

  if (vertex < header.vertices) {
    // Editors strip the empty lines of isolated vertices from the end of a file.
    if (edges != header.edges) input.check_count(header.vertices, vertex, "vertices");
    input.warn(fmt::format("the last {} vertices have no line; taken as isolated",
                           header.vertices - vertex));
  }
  symmetry.verify(input);
  if (edges != header.edges) {
    input.warn_at(
        0, fmt::format("the header declares {} edges, but there are {}", header.edges, edges));
  }
}

}  // namespace lockstep::detail
