#include "lockstep/graph/io/text.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/limits.hpp"
#include "lockstep/graph/io/streams/text_reader.hpp"

namespace lockstep {

std::string read_text_file(const std::filesystem::path& path) {
  detail::TextReader reader(path.string());
  std::string text;
  for (int c = reader.get(); c != detail::TextReader::end_of_text; c = reader.get()) {
    if (text.size() == detail::max_small_file_bytes) {
      reader.fail_at(0, fmt::format("larger than the limit of {} MiB", text.size() >> 20));
    }
    text += static_cast<char>(c);
  }
  return text;
}

}  // namespace lockstep
