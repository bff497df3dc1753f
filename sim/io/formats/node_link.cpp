// Node-link JSON, as NetworkX, D3, Cytoscape.js, graphology and vis.js write it: lists of objects
// under "nodes" and under "links" or "edges". One node or link is in memory at a time.
#include <fmt/format.h>

#include <istream>
#include <map>
#include <nlohmann/json.hpp>

#include "lockstep/sim/io/formats/json_text.hpp"
#include "lockstep/sim/io/formats/parsers.hpp"
#include "lockstep/sim/io/input/edge_store.hpp"
#include "lockstep/sim/io/input/node_roster.hpp"
#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// The nodes and links, whose ends can be looked up only when all nodes are known.
class NodeLinkGraph {
 public:
  explicit NodeLinkGraph(GraphInput& input)
      : input_(input), roster_(input), edges_(input), weights_(input) {}

  void add_node(std::vector<Attribute>& fields) {
    auto id = take(fields, {"id"});
    if (!id && !find(fields, "name")) id = take(fields, {"key"});
    has_ids_ = has_ids_ || id;
    const VertexId vertex = roster_.declare_node(id ? id->value : std::to_string(nodes_));
    ++nodes_;
    for (const Attribute& field : fields) input_.set_vertex_attribute(vertex, field);
    if (const Attribute* name = has_ids_ ? nullptr : find(fields, "name"))
      by_name_.emplace(name->value, vertex);
  }

  void add_link(std::vector<Attribute>& fields) {
    const GraphSource& source = input_.source();
    const auto from =
        take_end(fields, source.source_key, {"source", "from", "src", "0", "source.id"});
    const auto to = take_end(fields, source.target_key, {"target", "to", "dst", "1", "target.id"});
    // D3's layouts replace each end by its whole node.
    if (from.key == "source.id") {
      std::erase_if(fields, [](const Attribute& field) {
        return field.key.starts_with("source.") || field.key.starts_with("target.");
      });
    }
    const bool is_triple = from.key == "0" && fields.size() == 1 && fields[0].key == "2";
    if (is_triple) fields[0].key = "weight";
    may_be_matrix_ = may_be_matrix_ && is_triple && links_ < 3 &&
                     parse_real((links_ == 0   ? from
                                 : links_ == 1 ? to
                                               : fields[0])
                                    .value) == 0;
    ++links_;
    edges_.hold({end_id(from), end_id(to)}, false, fields, weights_);
  }

  void finish(bool directed) {
    if (may_be_matrix_ && links_ == 3 && nodes_ == 0) {
      input_.warn_at(0,
                     "read as three weighted edges; if it is an adjacency matrix, write its rows "
                     "as lines of text and pass --format matrix");
    }
    weights_.finish();
    const std::vector<VertexId> vertex_of = look_up_ends();
    for (WeightedEdge& edge : edges_.edges())
      edge = {vertex_of[edge.source], vertex_of[edge.target], edge.weight};
    if (nodes_ > 0) roster_.finish();
    edges_.pass_on(directed);
  }

 private:
  using Keys = std::initializer_list<std::string_view>;

  static Attribute* find(std::vector<Attribute>& fields, std::string_view key) {
    const auto found = std::ranges::find(fields, key, &Attribute::key);
    return found == fields.end() ? nullptr : &*found;
  }

  static std::optional<Attribute> take(std::vector<Attribute>& fields, Keys keys) {
    for (const std::string_view key : keys) {
      if (const Attribute* field = find(fields, key)) {
        Attribute taken = *field;
        fields.erase(fields.begin() + (field - fields.data()));
        return taken;
      }
    }
    return std::nullopt;
  }

  Attribute take_end(std::vector<Attribute>& fields, std::string_view given, Keys usual) const {
    if (auto end = given.empty() ? take(fields, usual) : take(fields, {given})) return *end;
    std::vector<std::string> keys;
    keys.reserve(fields.size());
    for (const Attribute& field : fields) keys.push_back(field.key);
    input_.fail(
        fmt::format("this link has no {}; source_key and target_key choose among its "
                    "other fields: {}",
                    excerpt(given.empty() ? *usual.begin() : given), excerpts(keys)));
  }

  VertexId end_id(const Attribute& end) {
    if (const auto fault = fault_in_name(end.value)) input_.fail(*fault);
    ends_are_integers_ = ends_are_integers_ && end.type == AttributeType::integer;
    const VertexId id = end_table_.id_of(end.value);
    if (id == ends_.size()) ends_.push_back(end.value);
    return id;
  }

  /// Links give their ends by id; in older files, by place in the list of nodes or by name.
  std::vector<VertexId> look_up_ends() {
    const auto all_ends = [&](const auto& holds) { return std::ranges::all_of(ends_, holds); };
    const bool by_id =
        has_ids_ && all_ends([&](const auto& end) { return input_.has_vertex(end); });
    const bool by_place = !by_id && ends_are_integers_ && all_ends([&](const std::string& end) {
      return parse_unsigned(end).value_or(nodes_) < nodes_;
    });
    if (by_place && has_ids_) {
      input_.warn_at(0, "the links' ends are not all ids, so they are read as places in 'nodes'");
    }
    std::vector<VertexId> vertex_of;
    for (const std::string& end : ends_) {
      if (by_place) {
        vertex_of.push_back(static_cast<VertexId>(parse_unsigned(end).value_or(0)));
      } else if (has_ids_ || nodes_ == 0) {
        vertex_of.push_back(roster_.mention(end));
      } else if (const auto named = by_name_.find(end); by_name_.count(end) == 1) {
        vertex_of.push_back(named->second);
      } else {
        input_.fail_at(0, fmt::format("a link ends at {}, but the nodes have no 'id', and it is "
                                      "not the name of exactly one",
                                      excerpt(end)));
      }
    }
    return vertex_of;
  }

  GraphInput& input_;
  NodeRoster roster_;
  EdgeStore edges_;
  WeightAttribute weights_;
  std::uint64_t nodes_ = 0;
  std::uint64_t links_ = 0;
  bool may_be_matrix_ = true;  // So far, rows of three with zeros on the diagonal.
  bool has_ids_ = false;
  std::multimap<std::string, VertexId> by_name_;
  NameTable end_table_;
  std::vector<std::string> ends_;  // By their ID in the table.
  bool ends_are_integers_ = true;
};

class NodeLinkParser : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit NodeLinkParser(GraphInput& input) : input_(input), graph_(input) {}

  void parse() {
    JsonText text(input_);
    std::istream stream(&text);
    nlohmann::json::sax_parse(stream, this);
    if (!found_links_) {
      input_.fail_at(0,
                     "this JSON has no list 'links' or 'edges'; write the graph in node-link form, "
                     "as NetworkX's node_link_data does");
    }
    graph_.finish(directed_);
  }

  bool null() override { return !in_text() || scalar("null", AttributeType::text, false); }
  bool boolean(bool value) override {
    return scalar(value ? "true" : "false", AttributeType::boolean, false);
  }
  bool number_integer(number_integer_t value) override {
    return scalar(std::to_string(value), AttributeType::integer, false);
  }
  bool number_unsigned(number_unsigned_t value) override {
    return scalar(std::to_string(value), AttributeType::integer, false);
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return scalar(text, AttributeType::real, false);
  }
  bool string(string_t& text) override {
    if (!text.starts_with(JsonText::number_mark)) return scalar(text, AttributeType::text, true);
    return scalar(text.substr(1), AttributeType::real, false);
  }
  bool binary(binary_t& /*bytes*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return open(true); }
  bool start_array(std::size_t /*size*/) override { return open(false); }
  bool end_object() override { return close('}'); }
  bool end_array() override { return close(']'); }

  bool key(string_t& key) override {
    if (in_text()) {
      append_text(quoted(key) + ": ");
    } else {
      key_ = key;
    }
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& /*error*/) override {
    const bool at_end = !open_.empty() && input_.peek() == TextReader::end_of_text;
    input_.fail(fmt::format(
        "malformed JSON{}, near {}", at_end ? " or a file cut short" : "",
        excerpt(std::string_view(token).substr(token.size() > 40 ? token.size() - 40 : 0))));
  }

 private:
  enum class Part {
    graph,  // The outermost object, or one inside it that describes the graph or holds its lists.
    nodes,  // A list, or an object by id.
    links,
    node,
    link,
    details,  // An object whose fields count as those of its node or link.
    text      // A list or object that is the value of an attribute, and is kept as JSON.
  };

  struct Open {
    Part part = Part::graph;
    bool is_object = false;
    std::string prefix{};     // For the keys of details.
    std::size_t entries = 0;  // So far, in a list.
  };

  bool in_text() const { return !open_.empty() && open_.back().part == Part::text; }

  static std::string quoted(const std::string& text) { return nlohmann::json(text).dump(); }

  void append_text(std::string_view piece) {
    if (!text_.empty() && !contains("[{ ", text_.back()) && !contains("]}", piece[0]))
      text_ += ", ";
    text_ += piece;
    if (text_.size() > max_line_bytes)
      input_.fail(fmt::format("a value is longer than the limit of {} MiB", max_line_bytes >> 20));
  }

  Part part_of_child(bool is_object) {
    if (open_.empty()) return is_object ? Part::graph : Part::links;
    switch (open_.back().part) {
      case Part::graph:
        if (key_ == "nodes" || (key_ == "vertices" && !is_object)) return Part::nodes;
        if (!is_object && (key_ == "links" || key_ == "edges")) return Part::links;
        if (is_object && is_one_of(key_, {"graph", "elements", "data", "attributes", "options"}))
          return Part::graph;
        return Part::text;
      case Part::nodes:
        return is_object ? Part::node : Part::text;
      case Part::links:
        return Part::link;
      case Part::link:
        if (is_object && open_.back().is_object && is_one_of(key_, {"source", "target"}))
          return Part::details;
        [[fallthrough]];
      case Part::node:
        // NetworkX's edges as [u, v, {...}] have their details in third place.
        return is_object && (!open_.back().is_object ||
                             is_one_of(key_, {"data", "attributes", "metadata", "position"}))
                   ? Part::details
                   : Part::text;
      default:
        return Part::text;
    }
  }

  bool open(bool is_object) {
    if (open_.size() >= max_nesting)
      input_.fail(fmt::format("values are nested deeper than the limit of {}", max_nesting));
    const Part part = part_of_child(is_object);
    found_links_ = found_links_ || part == Part::links;
    if (part == Part::text && !in_text()) text_.clear();
    if (part == Part::text) append_text(is_object ? "{" : "[");
    if (part == Part::node || part == Part::link) fields_.clear();
    if (part == Part::node && open_.back().is_object)
      fields_.push_back({"id", key_, AttributeType::text});
    const bool has_prefix = part == Part::details && open_.back().is_object &&
                            is_one_of(key_, {"position", "source", "target"});
    open_.push_back({part, is_object, has_prefix ? key_ + "." : ""});
    return true;
  }

  bool close(char bracket) {
    const Part part = open_.back().part;
    open_.pop_back();
    if (part == Part::node) graph_.add_node(fields_);
    if (part == Part::link) graph_.add_link(fields_);
    if (part != Part::text) return true;
    append_text({&bracket, 1});
    return in_text() || scalar(text_, AttributeType::text, false);
  }

  bool scalar(const std::string& value, AttributeType type, bool is_string) {
    if (open_.empty()) return true;
    Open& parent = open_.back();
    if (parent.part == Part::text) {
      append_text(is_string ? quoted(value) : value);
    } else if (parent.part == Part::graph) {
      describe_graph({key_, value, type});
    } else if (parent.part == Part::nodes) {
      fields_ = {{"id", parent.is_object ? key_ : value, type}};
      graph_.add_node(fields_);
    } else if (parent.part == Part::links || (!parent.is_object && parent.entries == 3)) {
      input_.fail(
          "a link in JSON is an object with 'source' and 'target', or a list of two ends and "
          "perhaps a weight");
    } else {
      const std::string key = parent.is_object ? key_ : std::to_string(parent.entries++);
      fields_.push_back({parent.prefix + key, value, type});
    }
    return true;
  }

  void describe_graph(const Attribute& field) {
    if (field.key == "directed" && field.type != AttributeType::text) {
      directed_ = directed_ || is_one_of(field.value, {"true", "1"});
    } else if (field.key == "type" && is_one_of(field.value, {"directed", "undirected", "mixed"})) {
      directed_ = directed_ || field.value == "directed";
    } else if (open_.size() > 1 || field.key != "multigraph") {
      input_.set_graph_attribute(field);
    }
  }

  GraphInput& input_;
  NodeLinkGraph graph_;
  std::vector<Open> open_;
  std::string key_;  // The last one outside text.
  std::string text_;
  std::vector<Attribute> fields_;
  bool found_links_ = false;
  bool directed_ = false;
};

}  // namespace

void parse_node_link(GraphInput& input) { NodeLinkParser(input).parse(); }

}  // namespace lockstep::detail
