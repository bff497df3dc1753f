// GML: nested lists of "key value", of which graph [ node [ id ] edge [ source target ] ] matter.
// Other pairs are attributes; that of a nested list has a name such as "graphics.x".
#include <fmt/format.h>

#include <map>

#include "lockstep/graph/io/formats/gml_entities.hpp"
#include "lockstep/graph/io/formats/parsers.hpp"
#include "lockstep/graph/io/input/edge_store.hpp"
#include "lockstep/graph/io/input/node_roster.hpp"
#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class GmlParser {
 public:
  explicit GmlParser(GraphInput& input) : input_(input), roster_(input), edges_(input) {}

  void parse() {
    bool found_graph = false;
    while (next_pair(0)) {
      const bool is_graph = is_list_ && lower_case(pair_.key) == "graph";
      if (is_graph && !found_graph) {
        found_graph = true;
        read_graph();
      } else if (is_graph) {
        skip_graph_without_edges();
      } else {
        if (!found_graph && pair_.key == "NameKey") input_.declare_name_key(pair_.value);
        skip_value(0);
      }
    }
    if (!found_graph)
      input_.fail_at(0, "there is no 'graph [ ... ]'; if this is not GML, pass --format");
    roster_.finish();
    edges_.pass_on(directed_);
  }

 private:
  enum class Token { word, string, open, close, end };

  void read_graph() {
    std::vector<Attribute> of_graph;
    while (next_pair(1)) {
      const std::string key = lower_case(pair_.key);
      if (is_list_ && key == "node") {
        read_attributes();
        const VertexId vertex = roster_.declare_node(take_attribute("node", "id"));
        join_repeats(attributes_);
        for (const Attribute& attribute : attributes_)
          input_.set_vertex_attribute(vertex, attribute);
      } else if (is_list_ && key == "edge") {
        read_attributes();
        const std::string source = take_attribute("edge", "source");
        const std::string target = take_attribute("edge", "target");
        const bool is_arc = take_arc_mark();
        join_repeats(attributes_);
        edges_.hold_and_weigh({roster_.mention(source), roster_.mention(target)}, is_arc,
                              attributes_);
      } else if (key == "directed") {
        const std::string value = lower_case(pair_.value);
        directed_ = is_one_of(value, {"1", "true"});
        if (!directed_ && !is_one_of(value, {"0", "false"}))
          input_.fail("'directed' must be 0 or 1");
      } else if (key != "multigraph" || is_list_) {
        read_value(of_graph, "", 1);
      }
    }
    join_repeats(of_graph);
    for (const Attribute& attribute : of_graph) input_.set_graph_attribute(attribute);
  }

  void read_attributes() {
    attributes_.clear();
    while (next_pair(2)) read_value(attributes_, "", 2);
  }

  void read_value(std::vector<Attribute>& attributes, const std::string& prefix,
                  std::size_t depth) {
    constexpr std::size_t longest_prefix = 200;
    if (!is_list_) {
      attributes.push_back({prefix + pair_.key, pair_.value, pair_.type});
    } else if (prefix.size() + pair_.key.size() > longest_prefix) {
      skip_value(depth);
    } else {
      const std::string inner = prefix + pair_.key + '.';
      while (next_pair(depth + 1)) read_value(attributes, inner, depth + 1);
    }
  }

  /// A key that comes again makes a list, as NetworkX writes a position.
  static void join_repeats(std::vector<Attribute>& attributes) {
    std::map<std::string_view, Attribute*> first_of_key;
    for (Attribute& attribute : attributes) {
      const auto [entry, is_first] = first_of_key.emplace(attribute.key, &attribute);
      if (is_first) continue;
      std::string& list = entry->second->value;
      if (list == "_networkx_list_start") {  // This marks a list of one.
        list = attribute.value;
      } else {
        list.append(", ").append(attribute.value);
      }
      entry->second->type = AttributeType::text;
      attribute.key.clear();
    }
    std::erase_if(attributes, [](const Attribute& attribute) { return attribute.key.empty(); });
  }

  std::string take_attribute(std::string_view owner, std::string_view key) {
    const auto has_key = [&](const Attribute& attribute) {
      return lower_case(attribute.key) == key;
    };
    const auto found = std::find_if(attributes_.begin(), attributes_.end(), has_key);
    if (found == attributes_.end() || std::any_of(found + 1, attributes_.end(), has_key)) {
      input_.fail(fmt::format("this {} needs exactly one '{}'", owner, key));
    }
    std::string value = std::move(found->value);
    attributes_.erase(found);
    return value;
  }

  /// A mixed graph marks its arcs one by one.
  bool take_arc_mark() {
    return std::erase_if(attributes_, [](const Attribute& attribute) {
             return attribute.key == "directed" && attribute.value == "1";
           }) > 0;
  }

  /// A further graph without edges cannot be the one that is meant.
  void skip_graph_without_edges() {
    while (next_pair(1)) {
      if (is_list_ && lower_case(pair_.key) == "edge") input_.refuse_second_graph();
      skip_value(1);
    }
  }

  void skip_value(std::size_t depth) {
    if (!is_list_) return;
    while (next_pair(depth + 1)) skip_value(depth + 1);
  }

  /// Reads a key and its value, or the opening of its list. False at the end of the current list.
  bool next_pair(std::size_t depth) {
    const Token key = next_token(pair_.key);
    if (key == (depth == 0 ? Token::end : Token::close)) return false;
    if (key == Token::end) input_.fail("the file is cut short: a list is not closed");
    if (key != Token::word || (!is_letter(pair_.key[0]) && parse_real(pair_.key))) {
      input_.fail(fmt::format("expected a GML key, found {}", excerpt(pair_.key)));
    }
    const Token value = next_token(pair_.value);
    if (value == Token::end)
      input_.fail(fmt::format("the file is cut short after {}", excerpt(pair_.key)));
    if (value == Token::close)
      input_.fail(fmt::format("the key {} has no value", excerpt(pair_.key)));
    is_list_ = value == Token::open;
    if (is_list_ && depth >= max_nesting) {
      input_.fail(fmt::format("lists are nested deeper than the limit of {}", max_nesting));
    }
    if (value == Token::string && contains(pair_.value, '&'))
      pair_.value = without_entities(pair_.value);
    pair_.type = value == Token::string                            ? AttributeType::text
                 : is_of_type(pair_.value, AttributeType::integer) ? AttributeType::integer
                 : parse_real(pair_.value)                         ? AttributeType::real
                                                                   : AttributeType::text;
    return true;
  }

  Token next_token(std::string& text) {
    text.clear();
    for (input_.skip_space(); input_.peek() == '#'; input_.skip_space()) input_.skip_line();
    int c = input_.get();
    if (c == TextReader::end_of_text) return Token::end;
    if (c == '"') {
      const std::uint64_t line = input_.line();
      while ((c = input_.get()) != '"') {
        if (c == TextReader::end_of_text) input_.fail_at(line, "this string is never closed");
        input_.append_to_token(text, c);
      }
      return Token::string;
    }
    text += static_cast<char>(c);
    if (c == '[') return Token::open;
    if (c == ']') return Token::close;
    while ((c = input_.peek()) != TextReader::end_of_text && !input_.at_space() && c != '[' &&
           c != ']' && c != '"') {
      input_.append_to_token(text, input_.get());
    }
    return Token::word;
  }

  GraphInput& input_;
  NodeRoster roster_;
  EdgeStore edges_;
  Attribute pair_;
  bool is_list_ = false;
  std::vector<Attribute> attributes_;
  bool directed_ = false;
};

}  // namespace

void parse_gml(GraphInput& input) { GmlParser(input).parse(); }

}  // namespace lockstep::detail
