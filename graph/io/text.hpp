#pragma once

#include <filesystem>
#include <string>

namespace lockstep {

/// A small file of UTF-8, without a byte-order mark and with LF line ends. Throws InputError if it
/// is missing, is not UTF-8, or is over 16 MiB.
std::string read_text_file(const std::filesystem::path& path);

}  // namespace lockstep
