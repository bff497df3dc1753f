// Node-link JSON, as NetworkX, D3, Cytoscape.js, graphology and vis.js write it: lists of objects
// under "nodes" and under "links" or "edges". One node or link is in memory at a time.
#include <fmt/format.h>

#include <istream>
#include <map>
#include <nlohmann/json.hpp>

#include "lockstep/graph/io/formats/json_text.hpp"
#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/input/node_roster.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// The nodes and links, whose ends can be looked up only when all nodes are known.
class NodeLinkGraph {
 public:
  explicit NodeLinkGraph(GraphInput& input) : input_(input), roster_(input), edges_(input) {}

  void add_node(std::vector<Attribute>& fields) {
    auto id = take(fields, {"id"});
    if (!id) id = take(fields, {"key"});
    has_ids_ = has_ids_ || id;
    const VertexId vertex = roster_.declare_node(id ? id->value : std::to_string(nodes_));
    ++nodes_;
    for (const Attribute& field : fields) input_.set_vertex_attribute(vertex, field);
    if (const Attribute* name = has_ids_ ? nullptr : find(fields, "name"))
      by_name_.emplace(name->value, vertex);
  }

  void add_link(std::vector<Attribute>& fields) {
    const auto [from, to] = take_ends(fields);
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
    const auto flag = take(fields, {"undirected"});
    edges_.hold_and_weigh({end_id(from), end_id(to)}, !flag || flag->value != "true", fields);
  }

  std::uint64_t links() const { return links_; }

  /// `directed` is what the file says, if anything. A mixed graph's links are arcs unless marked.
  void finish(std::optional<bool> directed) {
    if (may_be_matrix_ && links_ == 3 && nodes_ == 0 && input_.source().source_key.empty()) {
      input_.fail_at(0,
                     "this may be three weighted edges, which --set source_key=0 --set "
                     "target_key=1 reads, or an adjacency matrix, "
                     "which is read only as lines of text");
    }
    const std::vector<VertexId> vertex_of = look_up_ends();
    for (WeightedEdge& edge : edges_.edges())
      edge = {vertex_of[edge.source], vertex_of[edge.target], edge.weight};
    if (nodes_ > 0) roster_.finish();
    if (directed == false) edges_.forget_arcs();
    directed ? edges_.pass_on(false) : edges_.pass_on_as_rows();
    if (directed == true && links_ == 0) input_.declare_directed();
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

  /// By the settings, or else by the rule for a table's columns.
  std::pair<Attribute, Attribute> take_ends(std::vector<Attribute>& fields) {
    const auto has_both = [&] {
      return find(fields, end_keys_.first) && find(fields, end_keys_.second);
    };
    std::vector<std::string> keys;
    if (!has_both()) {
      for (const Attribute& field : fields) keys.push_back(field.key);
      if (find(fields, "0")) end_keys_ = {"0", "1"};
      if (const auto pairs = pairs_of_ends(keys); pairs.size() == 1)
        end_keys_ = {keys[pairs[0].source], keys[pairs[0].target]};
      if (find(fields, "source") && find(fields, "target")) end_keys_ = {"source", "target"};
      if (find(fields, "source.id")) end_keys_ = {"source.id", "target.id"};
      if (const GraphSource& source = input_.source(); !source.source_key.empty())
        end_keys_ = {source.source_key, source.target_key};
    }
    const auto from = take(fields, {end_keys_.first});
    const auto to = take(fields, {end_keys_.second});
    if (from && to) return {*from, *to};
    input_.fail(fmt::format(
        "this link has no two ends; source_key and target_key choose among its fields: {}",
        excerpts(keys)));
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
    if (by_place && has_ids_ &&
        std::ranges::any_of(ends_, [&](const auto& end) { return input_.has_vertex(end); })) {
      input_.fail_at(0,
                     "only some of the links' ends are ids, so all may be places in 'nodes'; give "
                     "each end as the id of a node");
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
  std::uint64_t nodes_ = 0;
  std::uint64_t links_ = 0;
  bool may_be_matrix_ = true;  // So far, rows of three with zeros on the diagonal.
  bool has_ids_ = false;
  std::multimap<std::string, VertexId> by_name_;
  std::pair<std::string, std::string> end_keys_;
  NameTable end_table_;
  std::vector<std::string> ends_;  // By their ID in the table.
  bool ends_are_integers_ = true;
};

class NodeLinkParser : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit NodeLinkParser(GraphInput& input) : input_(input), graph_(input) {
    lists_elements_ =
        trim(input.sample().substr(input.sample().find('{') + 1)).starts_with("\"data\"");
  }

  void parse() {
    JsonText text(input_);
    std::istream stream(&text);
    nlohmann::json::sax_parse(stream, this);
    if (!found_links_) {
      input_.fail_at(0,
                     "this JSON has no list 'links' or 'edges'; write the graph in node-link form, "
                     "as NetworkX's node_link_data does");
    }
    if (repeated_links_ != 0 && repeated_links_ != graph_.links())
      input_.fail_at(0, "this JSON has two lists of links, of different lengths; keep one");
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
    repeated_links,
    skipped,
    node,
    link,
    element,  // Of Cytoscape.js's list of both nodes and links.
    elements,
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
    if (open_.empty())
      return is_object ? Part::graph : lists_elements_ ? Part::elements : Part::links;
    switch (open_.back().part) {
      case Part::graph:
        if (key_ == "nodes" || (key_ == "vertices" && !is_object)) return Part::nodes;
        // The links may stand under both names, for old and new versions of NetworkX.
        if (!is_object && (key_ == "links" || key_ == "edges"))
          return graph_.links() > 0 ? Part::repeated_links : Part::links;
        if (!is_object && key_ == "elements") return Part::elements;
        if (is_object && is_one_of(key_, {"graph", "elements", "data", "attributes", "options"}))
          return Part::graph;
        return Part::text;
      case Part::nodes:
        return is_object ? Part::node : Part::text;
      case Part::links:
        return Part::link;
      case Part::elements:
        return is_object ? Part::element : Part::text;
      case Part::repeated_links:
        ++repeated_links_;
        [[fallthrough]];
      case Part::skipped:
        return Part::skipped;
      case Part::link:
        if (is_object && open_.back().is_object && is_one_of(key_, {"source", "target"}))
          return Part::details;
        [[fallthrough]];
      case Part::element:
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
    found_links_ = found_links_ || part == Part::links || part == Part::elements;
    if (part == Part::text && !in_text()) text_.clear();
    if (part == Part::text) append_text(is_object ? "{" : "[");
    if (part == Part::node || part == Part::link || part == Part::element) {
      fields_.clear();
      details_.clear();
    }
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
    if (part == Part::node || part == Part::link || part == Part::element) close_item(part);
    if (part != Part::text) return true;
    append_text({&bracket, 1});
    return in_text() || scalar(text_, AttributeType::text, false);
  }

  void close_item(Part part) {
    // Beside "data", an element has only the state of its drawing.
    if (part == Part::element && !details_.empty()) fields_.clear();
    const auto own_fields = std::ssize(fields_);
    for (Attribute& detail : details_) {
      const auto has_key = [&](const Attribute& field) { return field.key == detail.key; };
      if (std::none_of(fields_.begin(), fields_.begin() + own_fields, has_key))
        fields_.push_back(std::move(detail));
    }
    const bool is_link = part == Part::element
                             ? std::ranges::count(fields_, "source", &Attribute::key) > 0
                             : part == Part::link;
    is_link ? graph_.add_link(fields_) : graph_.add_node(fields_);
  }

  bool scalar(const std::string& value, AttributeType type, bool is_string) {
    if (open_.empty() || open_.back().part == Part::skipped) return true;
    Open& parent = open_.back();
    if (parent.part == Part::text) {
      append_text(is_string ? quoted(value) : value);
    } else if (parent.part == Part::graph) {
      describe_graph({key_, value, type});
    } else if (parent.part == Part::nodes) {
      fields_ = {{"id", parent.is_object ? key_ : value, type}};
      graph_.add_node(fields_);
    } else if (parent.part == Part::links || parent.part == Part::repeated_links ||
               parent.part == Part::elements || (!parent.is_object && parent.entries == 3)) {
      input_.fail(
          "a link in JSON is an object with 'source' and 'target', or a list of two ends and "
          "perhaps a weight");
    } else {
      const std::string key = parent.is_object ? key_ : std::to_string(parent.entries++);
      (parent.part == Part::details ? details_ : fields_)
          .push_back({parent.prefix + key, value, type});
    }
    return true;
  }

  void describe_graph(const Attribute& field) {
    if (field.key == "directed" && field.type != AttributeType::text) {
      directed_ = directed_ == true || is_one_of(field.value, {"true", "1"});
    } else if (field.key == "type" && is_one_of(field.value, {"directed", "undirected", "mixed"})) {
      directed_ = directed_ == true || field.value != "undirected";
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
  std::vector<Attribute> details_;  // These yield to fields of the same name.
  bool lists_elements_;             // If the whole file is a list.
  bool found_links_ = false;
  std::uint64_t repeated_links_ = 0;
  std::optional<bool> directed_;
};

}  // namespace

void parse_node_link(GraphInput& input) { NodeLinkParser(input).parse(); }

}  // namespace lockstep::detail
