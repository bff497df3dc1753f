// GraphML, on Expat: it streams, checks that the XML is well formed, and bounds entity expansion.
// Graphs nested in nodes are flattened into the outer one.
#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <map>
#include <memory>

#include "lockstep/sim/io/formats/node_roster.hpp"
#include "lockstep/sim/io/formats/parsers.hpp"
#include "lockstep/sim/io/formats/weight_attribute.hpp"
#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

/// Expat's list of names and values.
class XmlAttributes {
 public:
  explicit XmlAttributes(const XML_Char** pairs) : pairs_(pairs) {}

  std::optional<std::string_view> operator[](std::string_view name) const {
    for (const XML_Char** pair = pairs_; *pair != nullptr; pair += 2) {
      if (pair[0] == name) return pair[1];
    }
    return std::nullopt;
  }

  const XML_Char** pairs() const { return pairs_; }

 private:
  const XML_Char** pairs_;
};

class GraphmlParser {
 public:
  explicit GraphmlParser(GraphInput& input) : input_(input), roster_(input), weights_(input) {
    if (!xml_) throw std::bad_alloc();
    XML_SetUserData(xml_.get(), this);
    XML_SetStartElementHandler(xml_.get(),
                               callback<&GraphmlParser::start, const XML_Char*, const XML_Char**>);
    XML_SetEndElementHandler(xml_.get(), callback<&GraphmlParser::end, const XML_Char*>);
    XML_SetCharacterDataHandler(xml_.get(),
                                callback<&GraphmlParser::characters, const XML_Char*, int>);
  }

  void parse() {
    // XML allows nothing before its declaration, but people leave empty lines there.
    while (is_blank(input_.peek()) || input_.peek() == '\n') {
      if (input_.get() == '\n') ++skipped_lines_;
    }
    std::string text;
    for (bool last = false; !last;) {
      const std::string_view block = input_.next_block();
      last = block.empty();
      text += block;
      // Expat scans an unfinished tag anew with each block, so blocks grow along with it.
      if (!last && text.size() < bytes_without_event_) continue;
      feed(text, last);
      text.clear();
    }
    if (graphs_ == 0) input_.fail_at(0, "there is no <graph> element");
    weights_.finish();
    roster_.finish(false);
  }

 private:
  enum class Element { graphml, key, key_default, graph, node, edge, edge_data, ignored };

  struct Key {
    std::string name;
    bool for_edges = false;
  };

  struct OpenEdge {
    std::string source;
    std::string target;
    bool is_arc = false;
    std::vector<Attribute> attributes;
  };

  /// An exception must not unwind through Expat, so it waits in `failure_`.
  template <auto Handler, class... Arguments>
  static void callback(void* user_data, Arguments... arguments) {
    auto& self = *static_cast<GraphmlParser*>(user_data);
    if (self.failure_) return;
    try {
      self.bytes_without_event_ = 0;
      self.update_line();
      (self.*Handler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.xml_.get(), XML_FALSE);
    }
  }

  void update_line() { input_.set_line(skipped_lines_ + XML_GetCurrentLineNumber(xml_.get())); }

  void feed(std::string_view text, bool last) {
    bytes_without_event_ += text.size();
    const XML_Status status =
        XML_Parse(xml_.get(), text.data(), static_cast<int>(text.size()), last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    update_line();
    if (status != XML_STATUS_OK) {
      const XML_Error error = XML_GetErrorCode(xml_.get());
      const bool cut_short =
          !open_.empty() && (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN);
      input_.fail(cut_short ? "the file is cut short: an XML element is not closed"
                            : fmt::format("malformed XML: {}", XML_ErrorString(error)));
    }
    if (bytes_without_event_ >= max_line_bytes / 2) {
      input_.fail(fmt::format("an XML tag or comment is longer than the limit of {} MiB",
                              max_line_bytes >> 21));
    }
  }

  void start(const XML_Char* qualified_name, const XML_Char** pairs) {
    if (open_.size() >= max_nesting) {
      input_.fail(fmt::format("elements are nested deeper than the limit of {}", max_nesting));
    }
    std::string_view name = qualified_name;
    name.remove_prefix(name.find(':') + 1);
    open_.push_back(open_element(name, XmlAttributes(pairs)));
  }

  Element open_element(std::string_view name, XmlAttributes attributes) {
    if (open_.empty()) {
      if (name == "graphml") return Element::graphml;
      input_.fail(fmt::format("this is not GraphML: the outermost element is {}", excerpt(name)));
    }
    const Element parent = open_.back();
    if (parent == Element::ignored || parent == Element::edge_data ||
        parent == Element::key_default)
      return Element::ignored;
    if (name == "key" && parent == Element::graphml) return open_key(attributes);
    if (name == "default" && parent == Element::key && last_key_.for_edges) {
      edge_defaults_.push_back({last_key_.name, ""});
      return Element::key_default;
    }
    if (name == "graph") return open_graph(attributes);
    if (name == "hyperedge") input_.fail("hyperedges are not supported");
    if (name == "node" || name == "edge") {
      if (parent != Element::graph)
        input_.fail(fmt::format("<{}> must be directly inside a <graph>", name));
      if (name == "edge") return open_edge(attributes);
      roster_.declare_node(required(attributes, "id"));
      return Element::node;
    }
    if (name == "data" && parent == Element::edge) {
      const std::string_view id = required(attributes, "key");
      const auto key = key_names_.find(id);
      edges_.back().attributes.push_back(
          {key == key_names_.end() ? std::string(id) : key->second, ""});
      return Element::edge_data;
    }
    return Element::ignored;
  }

  Element open_key(XmlAttributes attributes) {
    const std::string_view id = required(attributes, "id");
    last_key_ = {std::string(attributes["attr.name"].value_or(id)),
                 is_one_of(attributes["for"].value_or("all"), {"edge", "all"})};
    if (!last_key_.for_edges) return Element::key;
    constexpr std::size_t most_edge_keys = 1000;  // Each edge is given all the defaults.
    if (++edge_keys_ > most_edge_keys)
      input_.fail(fmt::format("more edge attributes than the limit of {}", most_edge_keys));
    key_names_[std::string(id)] = last_key_.name;
    return Element::key;
  }

  Element open_graph(XmlAttributes attributes) {
    if (open_.back() == Element::graphml && ++graphs_ > 1) {
      input_.warn("another graph begins here; only the first is read");
      return Element::ignored;
    }
    const auto edge_default = attributes["edgedefault"];
    if (edge_default && !is_one_of(*edge_default, {"directed", "undirected"})) {
      input_.fail("edgedefault must be 'directed' or 'undirected'");
    }
    if (!edge_default && arcs_by_default_.empty() &&
        input_.source().direction == Direction::as_given) {
      input_.warn(
          "there is no edgedefault, so edges are read as undirected; --directed makes them arcs");
    }
    const bool inherited = arcs_by_default_.empty() ? input_.directed() : arcs_by_default_.back();
    arcs_by_default_.push_back(edge_default ? *edge_default == "directed" : inherited);
    if (arcs_by_default_.back()) input_.declare_directed();
    return Element::graph;
  }

  Element open_edge(XmlAttributes attributes) {
    const auto directed = attributes["directed"];
    if (directed && !is_one_of(*directed, {"true", "1", "false", "0"}))
      input_.fail("'directed' must be 'true' or 'false'");
    OpenEdge edge{
        std::string(required(attributes, "source")), std::string(required(attributes, "target")),
        directed ? is_one_of(*directed, {"true", "1"}) : static_cast<bool>(arcs_by_default_.back()),
        edge_defaults_};
    // Some tools write <edge weight="2"> in place of a <data> element.
    for (const XML_Char** pair = attributes.pairs(); *pair != nullptr; pair += 2) {
      if (!is_one_of(pair[0], {"id", "source", "target", "directed", "sourceport", "targetport"})) {
        edge.attributes.push_back({pair[0], pair[1]});
      }
    }
    edges_.push_back(std::move(edge));
    return Element::edge;
  }

  void end(const XML_Char* /*name*/) {
    if (open_.back() == Element::graph) arcs_by_default_.pop_back();
    if (open_.back() == Element::edge) {
      const OpenEdge& edge = edges_.back();
      roster_.hold_edge(edge.source, edge.target, weights_.weight_of(edge.attributes), edge.is_arc);
      edges_.pop_back();
    }
    open_.pop_back();
  }

  void characters(const XML_Char* text, int length) {
    const auto append_to = [&](Attribute& attribute) {
      constexpr std::size_t longest_kept = 4096;  // Far more than any number takes.
      if (attribute.value.size() < longest_kept) attribute.value.append(text, length);
    };
    if (open_.back() == Element::edge_data) append_to(edges_.back().attributes.back());
    if (open_.back() == Element::key_default) append_to(edge_defaults_.back());
  }

  std::string_view required(XmlAttributes attributes, std::string_view name) const {
    if (const auto value = attributes[name]) return *value;
    input_.fail(fmt::format("this element has no '{}'", name));
  }

  GraphInput& input_;
  NodeRoster roster_;
  WeightAttribute weights_;
  // The text is UTF-8 by now, whatever encoding it declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> xml_{XML_ParserCreate("UTF-8"),
                                                               XML_ParserFree};
  std::exception_ptr failure_;
  std::uint64_t skipped_lines_ = 0;
  std::size_t bytes_without_event_ = 0;

  std::vector<Element> open_;
  std::vector<bool> arcs_by_default_;  // For each open graph.
  std::vector<OpenEdge> edges_;        // An edge may hold a graph, and so other edges.
  std::map<std::string, std::string, std::less<>> key_names_;
  Key last_key_;
  std::size_t edge_keys_ = 0;
  std::vector<Attribute> edge_defaults_;
  unsigned graphs_ = 0;
};

}  // namespace

void parse_graphml(GraphInput& input) { GraphmlParser(input).parse(); }

}  // namespace lockstep::detail
