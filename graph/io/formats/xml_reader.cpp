#include "lockstep/graph/io/formats/xml_reader.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>
#include <memory>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

class ExpatDriver {
 public:
  ExpatDriver(TextReader& reader, XmlHandler& handler) : reader_(reader), handler_(handler) {
    if (!xml_) throw std::bad_alloc();
    XML_SetUserData(xml_.get(), this);
    XML_SetStartElementHandler(xml_.get(),
                               callback<&ExpatDriver::start, const XML_Char*, const XML_Char**>);
    XML_SetEndElementHandler(xml_.get(), callback<&ExpatDriver::end, const XML_Char*>);
    XML_SetCharacterDataHandler(xml_.get(),
                                callback<&ExpatDriver::characters, const XML_Char*, int>);
  }

  void read() {
    // XML allows nothing before its declaration, but people leave empty lines there.
    while (is_blank(reader_.peek()) || reader_.peek() == '\n') {
      if (reader_.get() == '\n') ++skipped_lines_;
    }
    std::string text;
    for (bool last = false; !last;) {
      const std::string_view block = reader_.next_block();
      last = block.empty();
      text += block;
      // Expat scans an unfinished tag anew with each block, so blocks grow along with it.
      if (!last && text.size() < bytes_without_event_) continue;
      feed(text, last);
      text.clear();
    }
  }

 private:
  /// An exception must not unwind through Expat, so it waits in `failure_`.
  template <auto Handler, class... Arguments>
  static void callback(void* user_data, Arguments... arguments) {
    auto& self = *static_cast<ExpatDriver*>(user_data);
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

  void update_line() { reader_.set_line(skipped_lines_ + XML_GetCurrentLineNumber(xml_.get())); }

  void feed(std::string_view text, bool last) {
    bytes_without_event_ += text.size();
    const XML_Status status =
        XML_Parse(xml_.get(), text.data(), static_cast<int>(text.size()), last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    update_line();
    if (status != XML_STATUS_OK) {
      const XML_Error error = XML_GetErrorCode(xml_.get());
      const bool cut_short =
          depth_ > 0 && (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN);
      reader_.fail(cut_short ? "the file is cut short: an XML element is not closed"
                             : fmt::format("malformed XML: {}", XML_ErrorString(error)));
    }
    if (bytes_without_event_ >= max_line_bytes / 2) {
      reader_.fail(fmt::format("an XML tag or comment is longer than the limit of {} MiB",
                               max_line_bytes >> 21));
    }
  }

  void start(const XML_Char* qualified_name, const XML_Char** pairs) {
    if (++depth_ > max_nesting) {
      reader_.fail(fmt::format("elements are nested deeper than the limit of {}", max_nesting));
    }
    std::string_view name = qualified_name;
    name.remove_prefix(name.find(':') + 1);
    handler_.start(name, XmlAttributes(pairs, reader_));
  }

  void end(const XML_Char* /*name*/) {
    --depth_;
    handler_.end();
  }

  void characters(const XML_Char* text, int length) {
    handler_.characters({text, static_cast<std::size_t>(length)});
  }

  TextReader& reader_;
  XmlHandler& handler_;
  // The text is UTF-8 by now, whatever encoding it declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> xml_{XML_ParserCreate("UTF-8"),
                                                               XML_ParserFree};
  std::exception_ptr failure_;
  std::uint64_t skipped_lines_ = 0;
  std::size_t bytes_without_event_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

std::optional<std::string_view> XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (pair[0] == name) return pair[1];
  }
  return std::nullopt;
}

std::string_view XmlAttributes::required(std::string_view name) const {
  if (const auto value = (*this)[name]) return *value;
  reader_.fail(fmt::format("this element has no '{}'", name));
}

void read_xml(TextReader& reader, XmlHandler& handler) { ExpatDriver(reader, handler).read(); }

AttributeType xml_attribute_type(std::string_view name) {
  if (is_one_of(name, {"boolean", "bool"})) return AttributeType::boolean;
  if (is_one_of(name, {"int", "integer", "long", "short", "byte"})) return AttributeType::integer;
  if (is_one_of(name, {"float", "double", "bigdecimal"})) return AttributeType::real;
  return AttributeType::text;
}

}  // namespace lockstep::detail
