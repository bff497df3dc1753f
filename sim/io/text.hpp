#pragma once

#include <filesystem>
#include <string>

namespace lockstep {

/// A small file as UTF-8 with LF line ends, whether it was saved with a byte-order mark, as UTF-16
/// or Windows-1252, or with CR or CRLF. Throws InputError if it is missing, binary or over 16 MiB.
std::string read_text_file(const std::filesystem::path& path);

}  // namespace lockstep
