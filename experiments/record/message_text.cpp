#include "lockstep/experiments/record/message_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <nlohmann/json.hpp>
#include <sstream>

namespace lockstep::detail {
namespace {

constexpr std::size_t most_shown_bytes = 32;

std::string without_layout(ByteView bytes) {
  if (bytes.empty()) return "(empty)";
  if (bytes.size() <= sizeof(std::uint64_t)) {
    std::uint64_t value = 0;
    std::memcpy(&value, bytes.data(), bytes.size());
    return std::to_string(value);
  }
  const auto* first = reinterpret_cast<const unsigned char*>(bytes.data());
  return fmt::format("{:02x}{}",
                     fmt::join(first, first + std::min(bytes.size(), most_shown_bytes), " "),
                     bytes.size() > most_shown_bytes ? " ..." : "");
}

std::string cbor_text(ByteView bytes) {
  using Json = nlohmann::json;
  const std::string_view raw = text_of(bytes);
  const Json value =
      Json::from_cbor(raw.begin(), raw.end(), true, false, Json::cbor_tag_handler_t::ignore);
  if (value.is_discarded()) throw DecodeError();
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string read_field(std::string_view type, ByteReader& reader, const NameOfId& name_of) {
  const auto name = [&](std::uint64_t id) {
    if (auto found = name_of(id)) return *found;
    throw DecodeError();
  };
  // "number/1024" is a real number in units of 1/1024.
  const std::size_t slash = std::min(type.find('/'), type.size());
  double unit = 0;
  if (slash < type.size()) std::from_chars(type.data() + slash + 1, type.end(), unit);
  type = type.substr(0, slash);
  const auto amount = [&](std::uint64_t units) {
    return unit > 0 ? fmt::format("{:.6g}", static_cast<double>(units) / unit)
                    : std::to_string(units);
  };
  if (type == "number") return amount(reader.number());
  if (type == "vertex") return name(reader.number());
  if (type == "cbor") return cbor_text(reader.raw(reader.rest().size()));
  if (type == "real") return fmt::format("{}", reader.plain<double>());
  if (type == "numbers") return fmt::format("[{}]", fmt::join(reader.sorted(), " "));
  std::vector<std::string> items;
  if (type == "vertices") {
    for (const VertexId id : reader.sorted()) items.push_back(name(id));
    return fmt::format("[{}]", fmt::join(items, " "));
  }
  ByteReader blob(reader.blob());
  if (type == "record") {
    const std::string owner = name(blob.number());
    return fmt::format("<of {}, {} bytes>", owner, blob.rest().size());
  }
  if (type != "packed") return fmt::format("<{} bytes>", blob.rest().size());
  while (!blob.done()) items.push_back(amount(blob.number()));
  return fmt::format("[{}]", fmt::join(items, " "));
}

std::string by_layout(std::string_view layout, ByteView bytes, const NameOfId& name_of) {
  ByteReader reader(bytes);
  std::vector<std::string> parts;
  if (layout.starts_with('|')) {
    while (!reader.done()) {
      const std::uint64_t copy = reader.number();
      parts.push_back(
          fmt::format("copy {}: {}", copy, by_layout(layout.substr(1), reader.blob(), name_of)));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
  }
  std::istringstream words{std::string(layout)};
  const std::vector<std::string> fields(std::istream_iterator<std::string>(words), {});
  if (fields.empty()) return without_layout(bytes);
  // The fields after "..." repeat to the end of the message.
  const std::size_t repeat = std::ranges::find(fields, "...") - fields.begin() + 1;
  for (std::size_t next = 0; !reader.done(); ++next) {
    if (next == fields.size() || next + 1 == repeat) next = repeat;
    if (next >= fields.size()) throw DecodeError();
    const std::string_view field = fields[next];
    const std::size_t colon = field.find(':');
    parts.push_back(fmt::format("{}={}", field.substr(0, colon),
                                read_field(field.substr(colon + 1), reader, name_of)));
  }
  return parts.empty() ? without_layout(bytes) : fmt::format("{}", fmt::join(parts, " "));
}

}  // namespace

std::string describe(const TracedMessage& message, const NameOfId& name_of) {
  try {
    return by_layout(message.layout, message.content, name_of);
  } catch (const DecodeError&) {
    return without_layout(message.content);
  }
}

}  // namespace lockstep::detail
