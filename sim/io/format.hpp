// The file formats, and how one is told from another.
#pragma once

#include <optional>
#include <string_view>

namespace lockstep::detail {

enum class Format { edge_list, csv, tsv, metis, matrix_market, dimacs, gml, graphml, pajek, dot };

std::string_view format_name(Format format);

/// Takes a format's name or one of its extensions. Throws InputError on anything else.
Format format_named(std::string_view name);

bool has_gzip_extension(std::string_view path);

/// Looks past a final ".gz".
std::optional<Format> format_of_extension(std::string_view path);

/// A format's signature in `sample`, the start of the text, outranks the extension.
Format detect_format(std::string_view path, std::string_view sample, bool sample_is_all);

}  // namespace lockstep::detail
