// Graphviz's DOT language, by recursive descent over its published grammar. Graphviz's own library
// splits a name such as 2a in two, refuses 1e-05, and has no limit on what subgraphs imply.
#include <fmt/format.h>

#include <map>
#include <memory>
#include <set>
#include <utility>

#include "lockstep/graph/io/formats/dot_lexer.hpp"
#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

using Kind = DotToken::Kind;

/// A graph or subgraph. One with a name may be opened again, and keeps what it had.
struct Scope {
  Scope* parent = nullptr;
  std::size_t depth = 0;
  std::set<VertexId> members;  // Left empty for the whole graph, which no edge can end at.
  std::vector<Attribute> node_defaults;
  std::vector<Attribute> edge_defaults;
  std::map<std::string, std::unique_ptr<Scope>> named_children;
};

void set_attribute(std::vector<Attribute>& attributes, Attribute attribute) {
  std::erase_if(attributes, [&](const Attribute& old) { return old.key == attribute.key; });
  attributes.push_back(std::move(attribute));
}

class DotParser {
 public:
  explicit DotParser(GraphInput& input) : input_(input), lexer_(input), edges_(input) {}

  void parse() {
    // Graphviz defines both: an absent weight is 1, and len is in inches of the drawing.
    edges_.weights().let_weight_default_to_one();
    edges_.weights().disregard_name("len");
    advance();
    strict_ = accept(Kind::keyword, "strict");
    directed_ = accept(Kind::keyword, "digraph");
    if (!directed_ && !accept(Kind::keyword, "graph")) fail_expecting("'graph' or 'digraph'");
    if (directed_) input_.declare_directed();
    if (token_.kind == Kind::id) take_id();
    Scope whole;
    read_body(whole);
    accept(Kind::symbol, ";");
    if (token_.kind == Kind::keyword && is_one_of(token_.text, {"graph", "digraph", "strict"}))
      input_.refuse_second_graph();
    if (token_.kind != Kind::end) fail_expecting("the end of the file after the graph's last '}'");
    for (const auto& [ends, line, attributes] : strict_edges_) {
      input_.set_line(line);
      edges_.hold_and_weigh(ends, directed_, attributes);
    }
    edges_.pass_on(false);
  }

 private:
  /// In a strict graph, a later statement of an edge changes the attributes of the first.
  struct StrictEdge {
    Edge ends;
    std::uint64_t line = 0;
    std::vector<Attribute> attributes;
  };

  void read_body(Scope& scope) {
    expect("{");
    while (!accept(Kind::symbol, "}")) {
      if (!accept(Kind::symbol, ";")) read_statement(scope);
    }
  }

  void read_statement(Scope& scope) {
    if (accept(Kind::keyword, "edge")) return read_attributes(scope.edge_defaults);
    if (accept(Kind::keyword, "node")) return read_attributes(scope.node_defaults);
    std::vector<Attribute> attributes;
    if (accept(Kind::keyword, "graph")) {
      read_attributes(attributes);
      for (const Attribute& attribute : attributes) describe_graph(scope, attribute);
      return;
    }

    std::vector<std::vector<VertexId>> chain;
    const bool starts_with_nodes = token_.kind == Kind::id;
    if (starts_with_nodes) {
      const std::string name = take_id();
      if (accept(Kind::symbol, "=")) return describe_graph(scope, {name, take_id()});
      chain.push_back(read_nodes(scope, name));
    } else {
      chain.push_back(read_subgraph(scope));
    }
    while (accept_edge_operator()) {
      chain.push_back(token_.kind == Kind::id ? read_nodes(scope, take_id())
                                              : read_subgraph(scope));
    }
    read_attributes(attributes);
    if (chain.size() == 1 && starts_with_nodes) {
      for (const VertexId node : chain[0]) describe_node(node, attributes);
    }
    for (std::size_t link = 1; link < chain.size(); ++link)
      join(scope, chain[link - 1], chain[link], attributes);
  }

  void describe_graph(const Scope& scope, const Attribute& attribute) {
    if (scope.parent == nullptr) input_.set_graph_attribute(attribute);
  }

  void describe_node(VertexId node, const std::vector<Attribute>& attributes) {
    for (const Attribute& attribute : attributes) {
      // Graphviz's own output labels every node with this, which stands for its name.
      if (attribute.key != "label" || attribute.value != "\\N")
        input_.set_vertex_attribute(node, attribute);
    }
  }

  /// "a", "a:port:n" or "a, b, c", of which the first name has been read.
  std::vector<VertexId> read_nodes(Scope& scope, const std::string& first_name) {
    std::vector<VertexId> nodes{add_node(scope, first_name)};
    while (true) {
      while (accept(Kind::symbol, ":")) take_id();
      if (!accept(Kind::symbol, ",")) return nodes;
      nodes.push_back(add_node(scope, take_id()));
    }
  }

  VertexId add_node(Scope& scope, std::string_view name) {
    const VertexId known = input_.named_vertex_count();
    const VertexId node = input_.named_vertex(name);
    if (node == known) describe_node(node, defaults_in(scope, &Scope::node_defaults));
    for (Scope* holder = &scope;
         holder->parent != nullptr && holder->members.insert(node).second;) {
      holder = holder->parent;
    }
    return node;
  }

  std::vector<VertexId> read_subgraph(Scope& parent) {
    if (parent.depth >= max_nesting) {
      input_.fail(fmt::format("subgraphs are nested deeper than the limit of {}", max_nesting));
    }
    const bool announced = accept(Kind::keyword, "subgraph");
    if (!announced && !at(Kind::symbol, "{")) fail_expecting("a node, an edge or a subgraph");
    const bool named = announced && token_.kind == Kind::id;
    std::unique_ptr<Scope> anonymous;
    std::unique_ptr<Scope>& scope = named ? parent.named_children[take_id()] : anonymous;
    if (!scope) scope = std::make_unique<Scope>(Scope{&parent, parent.depth + 1, {}, {}, {}, {}});
    if (!named || at(Kind::symbol, "{")) read_body(*scope);
    count_implied(scope->members.size());
    return {scope->members.begin(), scope->members.end()};
  }

  static std::vector<Attribute> defaults_in(const Scope& scope,
                                            std::vector<Attribute> Scope::*kind) {
    if (scope.parent == nullptr) return scope.*kind;
    std::vector<Attribute> attributes = defaults_in(*scope.parent, kind);
    for (const Attribute& attribute : scope.*kind) set_attribute(attributes, attribute);
    return attributes;
  }

  void read_attributes(std::vector<Attribute>& attributes) {
    while (accept(Kind::symbol, "[")) {
      while (!accept(Kind::symbol, "]")) {
        std::string key = take_id();
        set_attribute(attributes, {std::move(key), accept(Kind::symbol, "=") ? take_id() : "true"});
        if (attributes.size() > max_attribute_keys)
          input_.fail(fmt::format("more attributes than the limit of {}", max_attribute_keys));
        if (!accept(Kind::symbol, ",")) accept(Kind::symbol, ";");
      }
    }
  }

  void join(const Scope& scope, const std::vector<VertexId>& sources,
            const std::vector<VertexId>& targets, const std::vector<Attribute>& stated) {
    if (sources.size() > 1 || targets.size() > 1) count_implied(sources.size() * targets.size());
    std::vector<Attribute> all = defaults_in(scope, &Scope::edge_defaults);
    for (const Attribute& attribute : stated) set_attribute(all, attribute);
    for (const VertexId source : sources) {
      for (const VertexId target : targets) {
        if (strict_) {
          join_strictly({source, target}, all, stated);
        } else {
          edges_.hold_and_weigh({source, target}, directed_, all);
        }
      }
    }
  }

  void join_strictly(Edge ends, const std::vector<Attribute>& all,
                     const std::vector<Attribute>& stated) {
    if (!directed_ && ends.source > ends.target) std::swap(ends.source, ends.target);
    const auto [place, is_new] = strict_places_.emplace(ends, strict_edges_.size());
    if (is_new) strict_edges_.push_back({ends, input_.line(), {}});
    for (const Attribute& attribute : is_new ? all : stated) {
      input_.count_attribute(attribute.value);
      set_attribute(strict_edges_[place->second].attributes, attribute);
    }
  }

  void count_implied(std::uint64_t edges) {
    implied_edges_ += edges;
    if (implied_edges_ > max_implied_edges) {
      input_.fail(fmt::format(
          "subgraphs and node lists stand for more members and edges than the limit of {}",
          max_implied_edges));
    }
  }

  bool accept_edge_operator() {
    if (at(Kind::symbol, directed_ ? "--" : "->")) {
      input_.fail(directed_ ? "'--' in a digraph, whose edges are written '->'"
                            : "'->' in a graph, whose edges are written '--'");
    }
    return accept(Kind::symbol, directed_ ? "->" : "--");
  }

  std::string take_id() {
    std::string id;
    do {
      if (token_.kind != Kind::id) fail_expecting("a name or value");
      id += token_.text;
      advance();
    } while (accept(Kind::symbol, "+"));
    return id;
  }

  bool at(Kind kind, std::string_view text) const {
    return token_.kind == kind && token_.text == text;
  }

  bool accept(Kind kind, std::string_view text) {
    if (!at(kind, text)) return false;
    advance();
    return true;
  }

  void expect(std::string_view symbol) {
    if (!accept(Kind::symbol, symbol)) fail_expecting(excerpt(symbol));
  }

  void advance() { token_ = lexer_.next(); }

  [[noreturn]] void fail_expecting(std::string_view what) const {
    if (token_.kind == Kind::end)
      input_.fail(fmt::format("the file is cut short: expected {}", what));
    input_.fail(fmt::format("expected {}, found {}", what, excerpt(token_.text)));
  }

  GraphInput& input_;
  DotLexer lexer_;
  EdgeStore edges_;
  DotToken token_;
  bool strict_ = false;
  std::vector<StrictEdge> strict_edges_;
  std::map<Edge, std::size_t> strict_places_;
  bool directed_ = false;
  std::uint64_t implied_edges_ = 0;
};

}  // namespace

void parse_dot(GraphInput& input) { DotParser(input).parse(); }

}  // namespace lockstep::detail
