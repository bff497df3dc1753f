// XML on Expat: it streams, checks that the text is well formed, and bounds entity expansion.
#pragma once

#include <optional>
#include <string_view>

#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/streams/text_reader.hpp"

namespace lockstep::detail {

/// Expat's list of names and values.
class XmlAttributes {
 public:
  XmlAttributes(const char** pairs, const TextReader& reader) : pairs_(pairs), reader_(reader) {}

  std::optional<std::string_view> operator[](std::string_view name) const;
  std::string_view required(std::string_view name) const;

  const char** pairs() const { return pairs_; }

 private:
  const char** pairs_;
  const TextReader& reader_;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;

  /// The name comes without its prefix.
  virtual void start(std::string_view name, XmlAttributes attributes) = 0;
  virtual void end() = 0;
  virtual void characters(std::string_view text) = 0;
};

/// Keeps the reader's line up to date for the handler's messages.
void read_xml(TextReader& reader, XmlHandler& handler);

/// Takes the names that GraphML and GEXF have for types. Lists and dates are text.
AttributeType xml_attribute_type(std::string_view name);

}  // namespace lockstep::detail
