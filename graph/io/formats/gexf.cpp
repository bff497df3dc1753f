// Gephi's GEXF. Nested nodes are flattened, and of values that change in time the last is kept.
#include <fmt/format.h>

#include <map>

#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/formats/xml_reader.hpp"
#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/input/node_roster.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class GexfParser : public XmlHandler {
 public:
  explicit GexfParser(GraphInput& input) : input_(input), roster_(input), edges_(input) {}

  void parse() {
    edges_.weights().let_weight_default_to_one();
    read_xml(input_, *this);
    if (!found_graph_) input_.fail_at(0, "there is no <graph> element");
    roster_.finish();
    edges_.pass_on(false);
  }

 private:
  enum class Element { other, declaration, fallback, node, edge, ignored };

  /// An open node or edge.
  struct Item {
    Element element = Element::node;
    Edge ends;  // A node is the source.
    bool is_arc = false;
    std::vector<Attribute> attributes{};
  };

  void start(std::string_view name, XmlAttributes attributes) override {
    if (open_.empty() && name != "gexf")
      input_.fail(fmt::format("this is not GEXF: the outermost element is {}", excerpt(name)));
    const bool ignored = !open_.empty() && open_.back() == Element::ignored;
    open_.push_back(ignored ? Element::ignored : open_element(name, attributes));
  }

  Element open_element(std::string_view name, XmlAttributes attributes) {
    if (name == "graph") return open_graph(attributes);
    if (name == "attributes") declares_for_edges_ = attributes["class"] == "edge";
    if (name == "attribute") return open_declaration(attributes);
    if (name == "default" && open_.back() == Element::declaration) return Element::fallback;
    if (name == "node" || name == "edge") return open_item(name == "edge", attributes);
    if (!items_.empty()) read_detail(name, attributes);
    return Element::other;
  }

  Element open_graph(XmlAttributes attributes) {
    if (std::exchange(found_graph_, true)) input_.refuse_second_graph();
    arcs_by_default_ = is_arc_type(attributes["defaultedgetype"].value_or("undirected"));
    if (arcs_by_default_) input_.declare_directed();
    if (const std::string name(attributes["name"].value_or("")); !name.empty())
      input_.set_graph_attribute({"name", name, AttributeType::text});
    return Element::other;
  }

  bool is_arc_type(std::string_view type) const {
    const std::string lower = lower_case(type);
    if (!is_one_of(lower, {"directed", "undirected", "mutual"}))
      input_.fail("an edge's type must be 'directed', 'undirected' or 'mutual'");
    return lower == "directed";
  }

  Element open_declaration(XmlAttributes attributes) {
    const std::string id(attributes.required("id"));
    declared_ = {std::string(attributes["title"].value_or(id)), "",
                 xml_attribute_type(attributes["type"].value_or("string"))};
    declarations_[{declares_for_edges_, id}] = declared_;
    if (declarations_.size() > 2 * max_attribute_keys)
      input_.fail(fmt::format("more attributes than the limit of {}", max_attribute_keys));
    return Element::declaration;
  }

  Element open_item(bool is_edge, XmlAttributes attributes) {
    Item item{is_edge ? Element::edge : Element::node, {}};
    if (is_edge) {
      item.ends = {roster_.mention(attributes.required("source")),
                   roster_.mention(attributes.required("target"))};
      const auto type = attributes["type"];
      item.is_arc = type ? is_arc_type(*type) : arcs_by_default_;
    } else {
      item.ends.source = roster_.declare_node(attributes.required("id"));
    }
    items_.push_back(std::move(item));
    add("weight", attributes["weight"], AttributeType::real);
    for (const char* key : {"label", "kind", "pid"}) add(key, attributes[key], AttributeType::text);
    for (const char* key : {"start", "end"}) add(key, attributes[key], std::nullopt);
    return items_.back().element;
  }

  void read_detail(std::string_view name, XmlAttributes attributes) {
    if (name == "attvalue") {
      const auto old_style = attributes["id"];
      const std::string id(old_style && !attributes["for"] ? *old_style
                                                           : attributes.required("for"));
      const auto found = declarations_.find({items_.back().element == Element::edge, id});
      const Attribute key = found == declarations_.end() ? Attribute{id, ""} : found->second;
      add(key.key, attributes["value"], key.type);
    } else if (name == "position") {
      for (const char* axis : {"x", "y", "z"})
        add_drawn(axis, attributes[axis], AttributeType::real);
    } else if (name == "size" || name == "thickness") {
      add_drawn(name, attributes["value"], AttributeType::real);
    } else if (name == "color") {
      const auto part = [&](const char* key) {
        return parse_unsigned(attributes[key].value_or(""));
      };
      const std::string mixed = fmt::format("#{:02x}{:02x}{:02x}", part("r").value_or(0),
                                            part("g").value_or(0), part("b").value_or(0));
      add_drawn(name, attributes["hex"].value_or(mixed), AttributeType::text);
    }
  }

  void add(std::string_view key, std::optional<std::string_view> value,
           std::optional<AttributeType> type) {
    if (value) items_.back().attributes.push_back({std::string(key), std::string(*value), type});
  }

  /// How a thing is drawn yields to an attribute of the same name.
  void add_drawn(std::string_view key, std::optional<std::string_view> value, AttributeType type) {
    const bool is_edge = items_.back().element == Element::edge;
    const bool is_declared = std::ranges::any_of(declarations_, [&](const auto& entry) {
      return entry.first.first == is_edge && entry.second.key == key;
    });
    if (!is_declared) add(key, value, type);
  }

  void end() override {
    const Element element = open_.back();
    open_.pop_back();
    if (element == Element::fallback && declares_for_edges_) {
      input_.set_edge_fallback(declared_);
      edges_.weights().add_default(declared_);
    } else if (element == Element::fallback) {
      input_.set_vertex_fallback(declared_);
    } else if (element == Element::edge) {
      edges_.hold_and_weigh(items_.back().ends, items_.back().is_arc, items_.back().attributes);
      items_.pop_back();
    } else if (element == Element::node) {
      for (const Attribute& attribute : items_.back().attributes)
        input_.set_vertex_attribute(items_.back().ends.source, attribute);
      items_.pop_back();
    }
  }

  void characters(std::string_view text) override {
    if (open_.back() != Element::fallback) return;
    for (const char c : text) input_.append_to_token(declared_.value, c);
  }

  GraphInput& input_;
  NodeRoster roster_;
  EdgeStore edges_;

  std::vector<Element> open_;
  std::vector<Item> items_;
  std::map<std::pair<bool, std::string>, Attribute> declarations_;  // By "for edges", and id.
  Attribute declared_;                                              // The last, with its default.
  bool declares_for_edges_ = false;
  bool arcs_by_default_ = false;
  bool found_graph_ = false;
};

}  // namespace

void parse_gexf(GraphInput& input) { GexfParser(input).parse(); }

}  // namespace lockstep::detail
