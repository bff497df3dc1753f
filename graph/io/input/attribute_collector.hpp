#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/io/attributes.hpp"

namespace lockstep::detail {

/// Takes the place of a control character in an attribute.
inline constexpr std::string_view replacement_character = "\uFFFD";

/// One value as a file gives it.
struct Attribute {
  std::string key;
  std::string value;
  std::optional<AttributeType> type = std::nullopt;  ///< None where the format has no types.
};

/// Gathers the attributes of one kind of thing, in any order of rows, and settles their types.
class AttributeCollector {
 public:
  using Row = AttributeColumn::Row;

  /// Gives the row `from` of the file the number `to`. A row may be given none, or two.
  struct Move {
    Row from = 0;
    Row to = 0;
  };

  /// A later value replaces an earlier one.
  void set(Row row, std::string_view key, std::string_view value,
           std::optional<AttributeType> type);
  void set_fallback(const Attribute& attribute);

  bool empty() const { return drafts_.empty(); }
  bool met_control_character() const { return met_control_character_; }
  bool met_too_many_keys() const { return met_too_many_keys_; }

  /// `moves` are in the order of `to`, and every `from` is below `rows`.
  std::vector<AttributeColumn> finish(std::span<const Move> moves, std::size_t rows) const;

 private:
  struct Draft {
    std::string name;
    std::optional<AttributeType> type;  // The narrowest that holds all the values so far.
    std::optional<std::string> fallback;
    std::vector<Row> rows;
    std::vector<std::size_t> value_ends;
    std::string values;
  };

  /// Null past the limit on keys.
  Draft* draft_for(std::string_view key);
  void append_clean(std::string& out, std::string_view text);

  std::vector<Draft> drafts_;
  std::map<std::string, std::size_t, std::less<>> places_;
  bool met_control_character_ = false;
  bool met_too_many_keys_ = false;
};

}  // namespace lockstep::detail
