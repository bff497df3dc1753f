#include "lockstep/graph/io/vertex_names.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <stdexcept>

#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/bytes.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/narrow.hpp"

namespace lockstep {
namespace {

// The serial form is a run of LEB128 numbers: version; count of numeric names; the first of them;
// count of gaps (0 if they are consecutive); the gaps; count of texts; length and bytes of each.
constexpr std::uint64_t serial_version = 1;

constexpr const char* damaged_names = "the vertex names are damaged or out of order";

void require_intact(bool holds) {
  if (!holds) throw InputError(damaged_names);
}

bool is_plain_integer(std::string_view name) {
  return !name.empty() && (name[0] != '0' || name.size() == 1) &&
         std::all_of(name.begin(), name.end(), detail::is_digit);
}

}  // namespace

std::optional<std::uint64_t> detail::name_as_number(std::string_view name) {
  if (name.size() > 1 && name[0] == '0') return std::nullopt;
  return parse_unsigned(name);
}

bool detail::name_precedes(std::string_view a, std::string_view b) {
  const bool integer = is_plain_integer(a);
  if (integer != is_plain_integer(b)) return integer;
  return integer && a.size() != b.size() ? a.size() < b.size() : a < b;
}

VertexNames VertexNames::numbered(VertexId count, std::uint64_t first) {
  VertexNames names;
  if (count == 0) return names;
  require_intact(first <= std::numeric_limits<std::uint64_t>::max() - (count - 1));
  names.number_count_ = count;
  names.first_number_ = first;
  return names;
}

VertexNames VertexNames::from_sorted(std::vector<std::uint64_t> numbers,
                                     const std::vector<std::string_view>& texts) {
  require_intact(std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal{}) ==
                 numbers.end());
  VertexNames names = numbered(narrow<VertexId>(numbers.size()), numbers.empty() ? 0 : numbers[0]);
  if (!numbers.empty() && numbers.back() - numbers.front() != numbers.size() - 1) {
    names.numbers_ = std::move(numbers);
  }
  for (std::size_t index = 0; index < texts.size(); ++index) {
    require_intact(!detail::name_as_number(texts[index]) &&
                   (index == 0 || detail::name_precedes(texts[index - 1], texts[index])));
    names.texts_ += texts[index];
    names.text_ends_.push_back(names.texts_.size());
  }
  return names;
}

std::string VertexNames::name(VertexId vertex) const {
  std::string out;
  append_name(vertex, out);
  return out;
}

void VertexNames::append_name(VertexId vertex, std::string& out) const {
  if (vertex >= size()) throw std::out_of_range("a vertex has no name");
  if (vertex >= number_count_) {
    out += text(vertex - number_count_);
    return;
  }
  const std::uint64_t number = numbers_.empty() ? first_number_ + vertex : numbers_[vertex];
  char digits[20];
  out.append(digits, std::to_chars(digits, std::end(digits), number).ptr - digits);
}

std::optional<VertexId> VertexNames::find(std::string_view name) const {
  if (const auto number = detail::name_as_number(name)) {
    if (numbers_.empty()) {
      if (*number < first_number_ || *number - first_number_ >= number_count_) return std::nullopt;
      return static_cast<VertexId>(*number - first_number_);
    }
    const auto found = std::lower_bound(numbers_.begin(), numbers_.end(), *number);
    if (found == numbers_.end() || *found != *number) return std::nullopt;
    return static_cast<VertexId>(found - numbers_.begin());
  }
  const auto after =
      std::partition_point(text_ends_.begin(), text_ends_.end(), [&](const std::size_t& end) {
        return detail::name_precedes(text(&end - text_ends_.data()), name);
      });
  const std::size_t index = after - text_ends_.begin();
  if (index == text_ends_.size() || text(index) != name) return std::nullopt;
  return static_cast<VertexId>(number_count_ + index);
}

std::string VertexNames::serialize() const {
  ByteWriter out;
  out.number(serial_version).number(number_count_).number(first_number_);
  out.number(numbers_.empty() ? 0 : numbers_.size() - 1);
  for (std::size_t at = 1; at < numbers_.size(); ++at) out.number(numbers_[at] - numbers_[at - 1]);
  out.number(text_ends_.size());
  for (std::size_t index = 0; index < text_ends_.size(); ++index) out.text(text(index));
  return std::string(text_of(out.view()));
}

VertexNames VertexNames::deserialize(std::string_view bytes) try {
  ByteReader in(bytes_of(bytes));
  require_intact(in.number() == serial_version);
  const std::uint64_t count = in.number();
  std::vector<std::uint64_t> numbers{in.number()};
  const std::uint64_t gaps = in.number();
  while (numbers.size() <= gaps) numbers.push_back(numbers.back() + in.number());
  std::vector<std::string_view> texts;
  for (std::uint64_t left = in.number(); left > 0; --left) texts.push_back(in.text());
  require_intact(count <= std::numeric_limits<VertexId>::max() - texts.size());

  VertexNames names = from_sorted(gaps > 0 ? numbers : std::vector<std::uint64_t>{}, texts);
  if (gaps == 0) {
    const VertexNames run = numbered(static_cast<VertexId>(count), numbers.front());
    names.number_count_ = run.number_count_;
    names.first_number_ = run.first_number_;
  }
  // This catches trailing bytes, a wrong count, and numbers in other than their shortest form.
  require_intact(names.serialize() == bytes);
  return names;
} catch (const DecodeError&) {
  throw InputError(damaged_names);
}

std::string_view VertexNames::text(std::size_t index) const {
  const std::size_t begin = index == 0 ? 0 : text_ends_[index - 1];
  return std::string_view(texts_).substr(begin, text_ends_[index] - begin);
}

}  // namespace lockstep
