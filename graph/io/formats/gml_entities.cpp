#include "lockstep/graph/io/formats/gml_entities.hpp"

#include <charconv>

#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

std::optional<char32_t> entity_named(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hexadecimal = name.starts_with("#x") || name.starts_with("#X");
    const char* const end = name.data() + name.size();
    std::uint32_t code = 0;
    const auto [stop, error] =
        std::from_chars(name.data() + (hexadecimal ? 2 : 1), end, code, hexadecimal ? 16 : 10);
    const bool is_character = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    if (error != std::errc{} || stop != end || !is_character) return std::nullopt;
    return code;
  }
  static constexpr std::pair<std::string_view, char32_t> markup[] = {
      {"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}};
  for (const auto& [known, code] : markup) {
    if (name == known) return code;
  }
  std::string_view from_0xa0 =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
      "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
      "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml "
      "Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave "
      "Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
      "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde "
      "ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";
  for (char32_t code = 0xA0; code <= 0xFF; ++code) {
    if (take_word(from_0xa0) == name) return code;
  }
  return std::nullopt;
}

}  // namespace

std::string without_entities(std::string_view text) {
  constexpr std::size_t longest = 12;
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, longest).find(';') : text.npos;
    const auto code = end == text.npos ? std::nullopt : entity_named(text.substr(1, end - 1));
    if (code) {
      append_utf8(plain, *code);
    } else {
      plain += text[0];
    }
    text.remove_prefix(code ? end + 1 : 1);
  }
  return plain;
}

}  // namespace lockstep::detail
