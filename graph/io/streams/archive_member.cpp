#include "lockstep/graph/io/streams/archive_member.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "lockstep/graph/io/format.hpp"
#include "lockstep/graph/io/tokens.hpp"

namespace lockstep::detail {
namespace {

enum class Likelihood { no_graph, perhaps, likely };

/// Whether the text has rows of a few fields, as an edge list has and a description has not.
bool starts_with_short_rows(std::string_view text) {
  std::size_t rows = 0;
  while (!text.empty() && rows < 10) {
    std::string_view line = take_line(text);
    if (trim(line).size() <= 1 || is_comment_line(line)) continue;
    std::size_t fields = std::count(line.begin(), line.end(), ',');
    while (!take_word(line).empty()) ++fields;
    if (fields < 2 || fields > 5) return false;
    ++rows;
  }
  return rows > 1;
}

Likelihood likelihood_of(std::string_view path, std::string_view start) {
  const std::string name = lower_case(path.substr(path.rfind('/') + 1));
  const std::string extension = extension_of(name);
  const auto has = [&](std::string_view part) { return name.find(part) != name.npos; };
  if (name.starts_with('.') || name.starts_with("meta.") || has("readme") || has("license") ||
      has("licence") || has("copying") || has("citation") ||
      is_one_of(extension, {"html", "htm", "md", "rst", "pdf", "png", "jpg", "svg", "bib", "doc",
                            "docx", "py", "r", "m", "sh"})) {
    return Likelihood::no_graph;
  }
  // Collections put the vertices' labels, places and other properties in files beside the graph.
  constexpr std::string_view side_words[] = {"nodes", "node_",    "vertices", "label",
                                             "coord", "nodename", "props",    "features"};
  const bool is_side_file = name.starts_with("ent.") || std::ranges::any_of(side_words, has);
  if (is_side_file && !has("edge") && !has("link")) return Likelihood::perhaps;
  const bool is_graph = name.starts_with("out.") ||
                        (extension != "txt" && format_of_extension(name)) ||
                        starts_with_short_rows(start);
  return is_graph ? Likelihood::likely : Likelihood::perhaps;
}

}  // namespace

ChosenMember choose_member(ArchiveStream& archive, const RawFile& file) {
  constexpr std::size_t most_kept = 10;
  std::array<std::vector<std::string>, 3> names;
  std::array<std::size_t, 3> first_index{};
  for (std::size_t index = 0; const auto name = archive.next_member(); ++index) {
    if (*name == "[Content_Types].xml" || *name == "mimetype")
      file.fail("this is a workbook or a document; save the sheet as CSV");
    const auto rank = static_cast<std::size_t>(likelihood_of(*name, archive.peek()));
    if (names[rank].empty()) first_index[rank] = index;
    if (names[rank].size() < most_kept) names[rank].push_back(*name);
  }
  const auto& [others, possible, likely] = names;
  const std::size_t rank = likely.empty() ? 1 : 2;
  if (names[rank].empty())
    file.fail(fmt::format("the archive holds no graph; its files are: {}", excerpts(others)));
  if (names[rank].size() > 1) {
    file.fail(fmt::format("the archive holds several graphs ({}); unpack it and name one of them",
                          excerpts(names[rank])));
  }
  ChosenMember chosen{first_index[rank], names[rank].front(), ""};
  if (!likely.empty() && !possible.empty()) {
    chosen.warning = fmt::format("read {} from the archive, and not {}", excerpt(chosen.name),
                                 excerpts(possible));
  }
  return chosen;
}

}  // namespace lockstep::detail
