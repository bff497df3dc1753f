#include "lockstep/experiments/sweep/chart_request.hpp"

#include <boost/algorithm/string/trim.hpp>

namespace lockstep::experiments::detail {
namespace {

/// Takes what follows the last `word` off `text`.
std::optional<std::string> cut_after(std::string_view& text, std::string_view word) {
  const std::size_t at = text.rfind(word);
  if (at == std::string_view::npos) return std::nullopt;
  std::string tail = boost::trim_copy(std::string(text.substr(at + word.size())));
  text = text.substr(0, at);
  return tail;
}

}  // namespace

ChartRequest ChartRequest::parse(std::string_view text) {
  ChartRequest request;
  request.against = cut_after(text, " against ").value_or("");
  while (const auto reference = cut_after(text, " beside "))
    request.beside.insert(request.beside.begin(), *reference);
  request.y = boost::trim_copy(std::string(text));
  return request;
}

}  // namespace lockstep::experiments::detail
