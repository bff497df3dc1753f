// Graphviz's DOT language, by recursive descent over its published grammar.
#include <fmt/core.h>

#include <map>
#include <memory>
#include <set>
#include <utility>

#include "lockstep/sim/io/formats/dot_lexer.hpp"
#include "lockstep/sim/io/formats/parsers.hpp"
#include "lockstep/sim/io/formats/weight_attribute.hpp"
#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

using Kind = DotToken::Kind;

/// A graph or subgraph. One with a name may be opened again, and keeps what it had.
struct Scope {
  Scope* parent = nullptr;
  std::size_t depth = 0;
  std::set<VertexId> members;  // Left empty for the whole graph, which no edge can end at.
  std::vector<Attribute> edge_defaults;
  std::map<std::string, std::unique_ptr<Scope>> named_children;
};

void set_attribute(std::vector<Attribute>& attributes, Attribute attribute) {
  std::erase_if(attributes, [&](const Attribute& old) { return old.key == attribute.key; });
  attributes.push_back(std::move(attribute));
}

class DotParser {
 public:
  explicit DotParser(GraphInput& input) : input_(input), lexer_(input), weights_(input) {}

  void parse() {
    advance();
    accept(Kind::keyword, "strict");
    directed_ = accept(Kind::keyword, "digraph");
    if (!directed_ && !accept(Kind::keyword, "graph")) fail_expecting("'graph' or 'digraph'");
    if (directed_) input_.declare_directed();
    if (token_.kind == Kind::id) take_id();
    Scope whole;
    read_body(whole);
    accept(Kind::symbol, ";");
    if (token_.kind == Kind::keyword && is_one_of(token_.text, {"graph", "digraph", "strict"})) {
      input_.warn("another graph begins here; only the first is read");
    } else if (token_.kind != Kind::end) {
      fail_expecting("the end of the file after the graph's last '}'");
    }
    weights_.finish();
  }

 private:
  void read_body(Scope& scope) {
    expect("{");
    while (!accept(Kind::symbol, "}")) {
      if (!accept(Kind::symbol, ";")) read_statement(scope);
    }
  }

  void read_statement(Scope& scope) {
    if (accept(Kind::keyword, "edge")) return read_attributes(scope.edge_defaults);
    std::vector<Attribute> attributes;
    if (accept(Kind::keyword, "node") || accept(Kind::keyword, "graph"))
      return read_attributes(attributes);

    std::vector<std::vector<VertexId>> chain;
    if (token_.kind == Kind::id) {
      const std::string name = take_id();
      if (accept(Kind::symbol, "=")) {
        take_id();
        return;
      }
      chain.push_back(read_nodes(scope, name));
    } else {
      chain.push_back(read_subgraph(scope));
    }
    while (accept_edge_operator()) {
      chain.push_back(token_.kind == Kind::id ? read_nodes(scope, take_id())
                                              : read_subgraph(scope));
    }
    if (chain.size() > 1) inherit_edge_defaults(scope, attributes);
    read_attributes(attributes);
    for (std::size_t link = 1; link < chain.size(); ++link)
      join(chain[link - 1], chain[link], attributes);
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
    const VertexId node = input_.named_vertex(name);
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
    if (!scope) scope = std::make_unique<Scope>(Scope{&parent, parent.depth + 1, {}, {}, {}});
    if (!named || at(Kind::symbol, "{")) read_body(*scope);
    count_implied(scope->members.size());
    return {scope->members.begin(), scope->members.end()};
  }

  static void inherit_edge_defaults(const Scope& scope, std::vector<Attribute>& attributes) {
    if (scope.parent != nullptr) inherit_edge_defaults(*scope.parent, attributes);
    for (const Attribute& attribute : scope.edge_defaults) set_attribute(attributes, attribute);
  }

  void read_attributes(std::vector<Attribute>& attributes) {
    constexpr std::size_t most_attributes = 1000;
    while (accept(Kind::symbol, "[")) {
      while (!accept(Kind::symbol, "]")) {
        std::string key = take_id();
        set_attribute(attributes, {std::move(key), accept(Kind::symbol, "=") ? take_id() : "true"});
        if (attributes.size() > most_attributes)
          input_.fail(fmt::format("more attributes than the limit of {}", most_attributes));
        if (!accept(Kind::symbol, ",")) accept(Kind::symbol, ";");
      }
    }
  }

  void join(const std::vector<VertexId>& sources, const std::vector<VertexId>& targets,
            const std::vector<Attribute>& attributes) {
    if (sources.size() > 1 || targets.size() > 1) count_implied(sources.size() * targets.size());
    for (const VertexId source : sources) {
      for (const VertexId target : targets) {
        const double weight = weights_.weight_of(attributes);
        directed_ ? input_.add_arc(source, target, weight)
                  : input_.add_edge(source, target, weight);
      }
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
  WeightAttribute weights_;
  DotToken token_;
  bool directed_ = false;
  std::uint64_t implied_edges_ = 0;
};

}  // namespace

void parse_dot(GraphInput& input) { DotParser(input).parse(); }

}  // namespace lockstep::detail
