// GML: nested lists of "key value", of which graph [ node [ id ] edge [ source target ] ] matter.
#include <fmt/core.h>

#include "lockstep/sim/io/formats/node_roster.hpp"
#include "lockstep/sim/io/formats/parsers.hpp"
#include "lockstep/sim/io/formats/weight_attribute.hpp"
#include "lockstep/sim/io/limits.hpp"
#include "lockstep/sim/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class GmlParser {
 public:
  explicit GmlParser(GraphInput& input) : input_(input), roster_(input), weights_(input) {}

  void parse() {
    bool found_graph = false;
    while (next_pair(0)) {
      const bool is_graph = is_list_ && lower_case(pair_.key) == "graph";
      if (is_graph && !found_graph) {
        found_graph = true;
        read_graph();
      } else {
        if (is_graph) input_.warn("another graph begins here; only the first is read");
        skip_value(0);
      }
    }
    if (!found_graph)
      input_.fail_at(0, "there is no 'graph [ ... ]'; if this is not GML, pass --format");
    weights_.finish();
    roster_.finish(directed_);
  }

 private:
  enum class Token { word, string, open, close, end };

  void read_graph() {
    while (next_pair(1)) {
      const std::string key = lower_case(pair_.key);
      if (is_list_ && key == "node") {
        read_attributes();
        roster_.declare_node(take_attribute("node", "id"));
      } else if (is_list_ && key == "edge") {
        read_attributes();
        const std::string source = take_attribute("edge", "source");
        const std::string target = take_attribute("edge", "target");
        const bool is_arc = take_arc_mark();
        roster_.hold_edge(source, target, weights_.weight_of(attributes_), is_arc);
      } else if (key == "directed") {
        const std::string value = lower_case(pair_.value);
        directed_ = is_one_of(value, {"1", "true"});
        if (!directed_ && !is_one_of(value, {"0", "false"}))
          input_.fail("'directed' must be 0 or 1");
      } else {
        skip_value(1);
      }
    }
  }

  void read_attributes() {
    attributes_.clear();
    while (next_pair(2)) {
      if (!is_list_) attributes_.push_back(pair_);
      skip_value(2);
    }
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

  void skip_value(std::size_t depth) {
    if (!is_list_) return;
    if (depth >= max_nesting) {
      input_.fail(fmt::format("lists are nested deeper than the limit of {}", max_nesting));
    }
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
  WeightAttribute weights_;
  Attribute pair_;
  bool is_list_ = false;
  std::vector<Attribute> attributes_;
  bool directed_ = false;
};

}  // namespace

void parse_gml(GraphInput& input) { GmlParser(input).parse(); }

}  // namespace lockstep::detail
