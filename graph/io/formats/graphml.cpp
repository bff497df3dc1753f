// GraphML. Graphs nested in nodes are flattened into the outer one. Of yEd's drawings, the labels
// and places are kept.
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

class GraphmlParser : public XmlHandler {
 public:
  explicit GraphmlParser(GraphInput& input) : input_(input), roster_(input), edges_(input) {}

  void parse() {
    read_xml(input_, *this);
    if (graphs_ == 0) input_.fail_at(0, "there is no <graph> element");
    roster_.finish();
    states_direction_ ? edges_.pass_on(false) : edges_.pass_on_as_rows();
  }

 private:
  enum class Element {
    graphml,
    key,
    key_default,
    graph,
    node,
    edge,
    data,
    drawing,
    label,
    ignored
  };

  struct Key {
    std::string name;
    std::optional<AttributeType> type;
    std::string domain;
    bool is_drawing = false;

    bool is_for(std::string_view owner) const { return domain == owner || domain == "all"; }
  };

  /// An open graph, node or edge.
  struct Owner {
    Edge ends;  // A node is the source.
    bool is_arc = false;
    std::vector<Attribute> attributes{};
    std::vector<Attribute> implied{};  // These yield to data of the same name.
  };

  void start(std::string_view name, XmlAttributes attributes) override {
    open_.push_back(open_element(name, attributes));
  }

  Element open_element(std::string_view name, XmlAttributes attributes) {
    if (open_.empty()) return open_root(name, attributes);
    const Element parent = open_.back();
    if (parent == Element::data || parent == Element::key_default) holds_elements_ = true;
    if (parent == Element::data || parent == Element::drawing || parent == Element::label)
      return open_drawing(name, attributes);
    if (parent == Element::ignored || parent == Element::key_default) return Element::ignored;
    if (name == "key" && parent == Element::graphml) return open_key(attributes);
    if (name == "default" && parent == Element::key) return open_value(Element::key_default);
    if (name == "graph") return open_graph(attributes);
    if (name == "hyperedge") input_.fail("hyperedges are not supported");
    if (name == "node" || name == "edge") {
      if (parent != Element::graph)
        input_.fail(fmt::format("<{}> must be directly inside a <graph>", name));
      if (name == "edge") return open_edge(attributes);
      owners_.push_back({{roster_.declare_node(attributes.required("id"))}});
      return Element::node;
    }
    if (name != "data" || owners_.empty() || parent == Element::key) return Element::ignored;
    const auto id = parent == Element::edge ? attributes.required("key") : attributes["key"];
    if (!id) return Element::ignored;
    const auto key =
        keys_.find(parent == Element::edge ? "e" + std::string(*id) : "n" + std::string(*id));
    key_ = key == keys_.end() ? Key{std::string(*id), std::nullopt, ""} : key->second;
    return open_value(Element::data);
  }

  Element open_root(std::string_view name, XmlAttributes attributes) const {
    if (name == "graphml") return Element::graphml;
    if (attributes["xmlns"].value_or("").find("sndlib") != name.npos) {
      input_.fail(
          "this is in the SNDlib format, which is not read; export the graph as GraphML or CSV");
    }
    input_.fail(fmt::format(
        "this is not GraphML or GEXF, but XML of the kind {}, which is not read", excerpt(name)));
  }

  Element open_value(Element element) {
    text_.clear();
    holds_elements_ = false;
    return element;
  }

  Element open_key(XmlAttributes attributes) {
    const std::string id(attributes.required("id"));
    const auto type = attributes["attr.type"];
    key_ = {std::string(attributes["attr.name"].value_or(id)),
            type ? xml_attribute_type(*type) : AttributeType::text,
            std::string(attributes["for"].value_or("all")), attributes["yfiles.type"].has_value()};
    // Some writers use one id for a key of the nodes and for one of the edges.
    if (key_.domain != "edge") keys_["n" + id] = key_;
    if (!key_.is_for("edge")) return Element::key;
    if (++edge_keys_ > max_attribute_keys)
      input_.fail(fmt::format("more edge attributes than the limit of {}", max_attribute_keys));
    keys_["e" + id] = key_;
    return Element::key;
  }

  Element open_graph(XmlAttributes attributes) {
    if (open_.back() == Element::graphml && ++graphs_ > 1) input_.refuse_second_graph();
    const auto edge_default = attributes["edgedefault"];
    if (edge_default && !is_one_of(*edge_default, {"directed", "undirected"})) {
      input_.fail("edgedefault must be 'directed' or 'undirected'");
    }
    states_direction_ = states_direction_ || edge_default;
    const bool inherited = arcs_by_default_.empty() ? input_.directed() : arcs_by_default_.back();
    arcs_by_default_.push_back(edge_default ? *edge_default == "directed" : inherited);
    if (arcs_by_default_.back()) input_.declare_directed();
    owners_.emplace_back();
    return Element::graph;
  }

  Element open_edge(XmlAttributes attributes) {
    const auto directed = attributes["directed"];
    if (directed && !is_one_of(*directed, {"true", "1", "false", "0"}))
      input_.fail("'directed' must be 'true' or 'false'");
    states_direction_ = states_direction_ || directed;
    Owner edge{{roster_.mention(attributes.required("source")),
                roster_.mention(attributes.required("target"))},
               directed ? is_one_of(*directed, {"true", "1"})
                        : static_cast<bool>(arcs_by_default_.back())};
    // Some tools write <edge weight="2"> in place of a <data> element.
    for (const char** pair = attributes.pairs(); *pair != nullptr; pair += 2) {
      if (pair[0] == std::string_view("id")) {
        edge.implied.push_back({"id", pair[1], AttributeType::text});
      } else if (!is_one_of(pair[0],
                            {"source", "target", "directed", "sourceport", "targetport"})) {
        edge.attributes.push_back({pair[0], pair[1]});
      }
    }
    owners_.push_back(std::move(edge));
    return Element::edge;
  }

  Element open_drawing(std::string_view name, XmlAttributes attributes) {
    const bool is_place = name == "Geometry" || (name == "RectD" && key_.name == "NodeGeometry");
    for (const auto& [key, capital] : {std::pair("x", "X"), std::pair("y", "Y")}) {
      const auto value = attributes[name == "Geometry" ? key : capital];
      if (is_place && value) imply({key, std::string(*value), AttributeType::real});
    }
    if (const auto text = attributes["Text"]; text && name == "Label")
      imply({"label", std::string(*text), AttributeType::text});
    if (!is_one_of(name, {"NodeLabel", "EdgeLabel", "Label.Text"})) return Element::drawing;
    text_.clear();
    return Element::label;
  }

  /// Of several labels, the first stays.
  void imply(Attribute attribute) {
    auto& implied = owners_.back().implied;
    if (!attribute.value.empty() && !has_key(implied, attribute.key))
      implied.push_back(std::move(attribute));
  }

  static bool has_key(const std::vector<Attribute>& attributes, std::string_view key) {
    return std::ranges::any_of(attributes, [&](const Attribute& one) { return one.key == key; });
  }

  void end() override {
    const Element element = open_.back();
    open_.pop_back();
    const bool is_plain_value = !holds_elements_ && !key_.is_drawing;
    if (element == Element::label) imply({"label", std::string(trim(text_)), AttributeType::text});
    if (element == Element::key_default && is_plain_value) close_default();
    if (element == Element::data && is_plain_value)
      owners_.back().attributes.push_back({key_.name, text_, key_.type});
    if (element == Element::graph || element == Element::node || element == Element::edge)
      close_owner(element);
  }

  void close_default() {
    const Attribute fallback{key_.name, text_, key_.type};
    if (key_.is_for("node")) input_.set_vertex_fallback(fallback);
    if (key_.is_for("graph")) input_.set_graph_attribute(fallback);
    if (!key_.is_for("edge")) return;
    input_.set_edge_fallback(fallback);
    edges_.weights().add_default(fallback);
  }

  void close_owner(Element element) {
    Owner& owner = owners_.back();
    for (Attribute& attribute : owner.implied) {
      if (!has_key(owner.attributes, attribute.key))
        owner.attributes.push_back(std::move(attribute));
    }
    if (element == Element::edge) edges_.hold_and_weigh(owner.ends, owner.is_arc, owner.attributes);
    if (element == Element::graph) arcs_by_default_.pop_back();
    for (const Attribute& attribute : owner.attributes) {
      if (element == Element::node) input_.set_vertex_attribute(owner.ends.source, attribute);
      if (element == Element::graph && owners_.size() == 1) input_.set_graph_attribute(attribute);
    }
    owners_.pop_back();
  }

  void characters(std::string_view text) override {
    const Element element = open_.back();
    if (element != Element::data && element != Element::key_default && element != Element::label)
      return;
    if (text_.size() > max_line_bytes)
      input_.fail(fmt::format("a value is longer than the limit of {} MiB", max_line_bytes >> 20));
    text_ += text;
  }

  GraphInput& input_;
  NodeRoster roster_;
  EdgeStore edges_;

  std::vector<Element> open_;
  std::vector<Owner> owners_;
  std::vector<bool> arcs_by_default_;  // For each open graph.
  std::map<std::string, Key> keys_;    // By their id, after "e" for edges and "n" for the rest.
  std::size_t edge_keys_ = 0;
  Key key_;  // That of the open <key> or <data>.
  std::string text_;
  bool holds_elements_ = false;  // The open value is markup, and no attribute.
  bool states_direction_ = false;
  unsigned graphs_ = 0;
};

}  // namespace

void parse_graphml(GraphInput& input) { GraphmlParser(input).parse(); }

}  // namespace lockstep::detail
