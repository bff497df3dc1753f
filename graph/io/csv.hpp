// The fields of CSV files and edge lists: quoting them, and taking them apart again.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

/// Appends `text` as one field, in quotes if it holds a blank or a separator. Text that a
/// spreadsheet would run as a formula gets a leading apostrophe, which the graph readers remove.
void append_csv_field(std::string& out, std::string_view text);

namespace detail {

/// Undoes the apostrophe of `append_csv_field`.
std::string_view without_formula_guard(std::string_view field);

/// Whether a cell without quotes names no vertex: it is empty, a mark such as NA, or "Total".
bool is_no_name(std::string_view cell);

/// Whether a name is an integer written as a real, such as 2.0. `append_csv_field` quotes these.
bool is_float_id(std::string_view name);

/// Splits records into fields. A field in double quotes may hold separators, line ends, and quotes
/// written twice; any other field is trimmed. The separator ' ' stands for any run of blanks
/// outside a Python tuple.
class FieldSplitter {
 public:
  enum class Outcome { complete, open_quote, text_after_quote };

  explicit FieldSplitter(char separator) : separator_(separator) {}

  Outcome split(std::string_view record);

  /// Valid until the next split, and while the record lives. Empty fields at the end are dropped.
  const std::vector<std::string_view>& fields() const { return fields_; }
  /// For one of `fields` that is not empty.
  bool is_quoted(std::string_view field) const {
    return std::less_equal()(unquoted_.data(), field.data()) &&
           std::less()(field.data(), unquoted_.data() + unquoted_.size());
  }

 private:
  bool ends_field(char c) const;
  bool take_quoted(std::string_view& rest);

  char separator_;
  std::vector<std::string_view> fields_;
  std::string unquoted_;
};

}  // namespace detail
}  // namespace lockstep
