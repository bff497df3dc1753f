// TSPLIB: lines "KEY : value", then sections of numbers. The edges are a matrix, a list, or the
// pairs of points under a distance function.
#include <fmt/format.h>

#include <cmath>
#include <map>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/points/candidates.hpp"
#include "lockstep/graph/io/points/tsplib_metric.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class TsplibParser {
 public:
  explicit TsplibParser(GraphInput& input) : input_(input) {}

  void parse() {
    for (std::string_view line; input_.next_line(line);) {
      line = trim(line);
      if (line.empty() || !is_letter(line[0])) continue;  // Of a section that is of no use here.
      const std::size_t end = std::min(line.find_first_of(": \t"), line.size());
      const std::string key = lower_case(line.substr(0, end));
      if (key == "eof") break;
      line = trim(line.substr(end));
      if (line.starts_with(':')) line = trim(line.substr(1));
      key.ends_with("_section") ? read_section(key) : read_entry(key, line);
    }
    if (has_listed_edges_ && input_.source().neighbours != 0)
      input_.fail_at(0, "this file lists its edges; leave out neighbours");
    has_listed_edges_ ? add_listed_pairs() : join_places();
  }

 private:
  void read_entry(const std::string& key, std::string_view value) {
    if (key == "name" || key == "comment") {
      input_.set_graph_attribute({key, std::string(value), AttributeType::text});
    } else if (key == "dimension") {
      if (vertices_ != 0) input_.fail("a second DIMENSION; a file holds one graph");
      vertices_ = input_.declare_vertices(value);
    } else {
      entries_[key] = lower_case(take_word(value));
    }
    if (key == "type" && is_one_of(entries_[key], {"tour", "sop"}))
      input_.fail("this is a tour or an ordering problem, and no graph");
  }

  void read_section(std::string_view name) {
    if (vertices_ == 0) input_.fail("expected a DIMENSION above 0 before the first section");
    rest_ = {};
    if (name == "node_coord_section" || (name == "display_data_section" && places_.empty())) {
      read_places();
    } else if (name == "edge_weight_section" || name == "edge_data_section") {
      if (std::exchange(has_listed_edges_, true)) input_.fail("the edges are listed twice");
      name == "edge_weight_section" ? read_matrix() : read_edge_lists();
    }
  }

  /// Numbers run on from line to line.
  std::string_view next_word() {
    std::string_view word = take_word(rest_);
    while (word.empty() && input_.next_line(rest_)) word = take_word(rest_);
    if (word.empty() || is_letter(word[0]))
      input_.fail("the file is cut short: this section has fewer numbers than DIMENSION needs");
    return word;
  }

  void read_places() {
    const TsplibMetric* metric = find_tsplib_metric(entries_["edge_weight_type"]);
    const bool is_geo = metric != nullptr && metric->name == "geo";
    std::size_t dimensions = entries_["node_coord_type"] == "threed_coords" ? 3 : 2;
    if (metric != nullptr) dimensions = metric->dimensions;

    std::map<VertexId, Place> places;
    while (places.size() < vertices_) {
      const VertexId vertex = input_.numbered_vertex(next_word());
      if (places.contains(vertex)) input_.fail("this vertex has coordinates already");
      for (std::size_t axis = 0; axis < dimensions; ++axis) {
        const std::string_view word = take_word(rest_);
        const double value = parse_real(word).value_or(NAN);
        if (!(std::abs(value) <= 1e150)) {
          input_.fail(fmt::format("expected a coordinate, found {}",
                                  word.empty() ? "nothing" : excerpt(word)));
        }
        places[vertex][axis] = value;
        const std::string key = !is_geo     ? std::string(1, "xyz"[axis])
                                : axis == 0 ? "latitude"
                                            : "longitude";
        input_.set_vertex_attribute(
            vertex,
            {key, fmt::format("{}", is_geo ? geo_degrees(value) : value), AttributeType::real});
      }
      rest_ = {};
    }
    places_.clear();
    for (const auto& [vertex, place] : places) places_.push_back(place);
  }

  void read_matrix() {
    const std::string& layout = entries_["edge_weight_format"];
    // By columns, a triangle lists the entries that the other triangle lists by rows.
    const bool is_upper =
        is_one_of(layout, {"upper_row", "upper_diag_row", "lower_col", "lower_diag_col"});
    const bool is_lower =
        is_one_of(layout, {"lower_row", "lower_diag_row", "upper_col", "upper_diag_col"});
    if (!is_upper && !is_lower && layout != "full_matrix") {
      input_.fail(fmt::format("the EDGE_WEIGHT_FORMAT {} names no matrix", excerpt(layout)));
    }
    const VertexId diagonal = layout.find("diag") != layout.npos ? 1 : 0;
    input_.declare_measured();
    if (layout == "full_matrix") return read_full_matrix();
    for (VertexId row = 0; row < vertices_; ++row) {
      const VertexId end = is_lower ? row + diagonal : vertices_;
      for (VertexId column = is_upper ? row + 1 - diagonal : 0; column < end; ++column) {
        const std::string_view word = next_word();
        if (row != column) input_.add_edge(row, column, input_.weight(word));
      }
    }
  }

  /// Routing problems have asymmetric matrices too, under other types than ATSP.
  void read_full_matrix() {
    std::vector<double> entries;
    const auto entry = [&](VertexId row, VertexId column) {
      return entries[std::size_t{row} * vertices_ + column];
    };
    bool has_arcs = entries_["type"] == "atsp";
    for (VertexId row = 0; row < vertices_; ++row) {
      for (VertexId column = 0; column < vertices_; ++column) {
        const std::string_view word = next_word();
        entries.push_back(row == column ? 0 : input_.weight(word));
        has_arcs = has_arcs || (column < row && entries.back() != entry(column, row));
      }
    }
    if (has_arcs) input_.declare_directed();
    for (VertexId row = 0; row < vertices_; ++row) {
      for (VertexId column = 0; column < vertices_; ++column) {
        if (has_arcs && row != column) input_.add_arc(row, column, entry(row, column));
        if (!has_arcs && row < column) input_.add_edge(row, column, entry(row, column));
      }
    }
  }

  /// Pairs, or a vertex and its neighbours up to a -1. A -1 ends the whole too.
  void read_edge_lists() {
    const bool has_pairs = entries_["edge_data_format"] != "adj_list";
    for (std::string_view word = next_word(); word != "-1"; word = next_word()) {
      const VertexId source = input_.numbered_vertex(word);
      while ((word = next_word()) != "-1" || has_pairs) {
        pairs_.push_back({source, input_.numbered_vertex(word)});
        if (has_pairs) break;
      }
    }
  }

  /// They have lengths if the file has a distance function and places for it.
  void add_listed_pairs() {
    const TsplibMetric* metric = find_tsplib_metric(entries_["edge_weight_type"]);
    const bool is_measured = metric != nullptr && !places_.empty();
    if (is_measured && !pairs_.empty()) input_.declare_measured();
    for (const auto [one, other] : pairs_)
      input_.add_edge(
          one, other,
          is_measured ? input_.weight(metric->distance(places_[one], places_[other])) : 1);
  }

  void join_places() {
    const std::string& type = entries_["edge_weight_type"];
    const TsplibMetric* metric = find_tsplib_metric(type);
    if (metric == nullptr && !type.empty() && type != "explicit") {
      input_.fail_at(
          0, fmt::format("the EDGE_WEIGHT_TYPE {} has no formula in the format's definition; "
                         "write the weights out as EXPLICIT",
                         excerpt(type)));
    }
    if (metric == nullptr || places_.empty()) {
      input_.fail_at(
          0, "there is no EDGE_WEIGHT_SECTION, and no NODE_COORD_SECTION with an EDGE_WEIGHT_TYPE");
    }
    std::vector<Place> in_space = places_;
    if (metric->name == "geo") {
      for (Place& place : in_space)
        place = on_unit_sphere(geo_degrees(place[1]), geo_degrees(place[0]));
    }
    input_.declare_weighted();
    const Candidates candidates =
        join_points(in_space, input_.source(), [&](VertexId one, VertexId other) {
          input_.add_edge(
              one, other,
              input_.source().unweighted ? 1 : metric->distance(places_[one], places_[other]));
        });
    input_.declare_measured(candidates.are_unlisted
                                ? std::optional(PointSet{std::string(metric->name), places_})
                                : std::nullopt);
    if (!candidates.warning.empty()) input_.warn_at(0, candidates.warning);
    if (!candidates.description.empty()) {
      input_.set_graph_attribute(
          {std::string(candidates_attribute), candidates.description, AttributeType::text});
    }
  }

  GraphInput& input_;
  std::map<std::string, std::string> entries_;
  VertexId vertices_ = 0;
  std::vector<Place> places_;
  std::vector<Edge> pairs_;
  bool has_listed_edges_ = false;
  /// What is left of the current line.
  std::string_view rest_;
};

}  // namespace

void parse_tsplib(GraphInput& input) {
  input.refuse_weight_key("TSPLIB");
  TsplibParser(input).parse();
}

}  // namespace lockstep::detail
