#include "lockstep/graph/io/streams/input_file.hpp"

#include <string_view>
#include <utility>

#include "lockstep/graph/io/format.hpp"
#include "lockstep/graph/io/streams/gzip_stream.hpp"
#include "lockstep/graph/io/tokens.hpp"
#include "lockstep/support/interruption.hpp"

namespace lockstep::detail {
namespace {

std::optional<Packing> packing_of(std::string_view start) {
  const auto has = [&](std::size_t offset, std::string_view bytes) {
    return start.size() > offset && start.substr(offset).starts_with(bytes);
  };
  if (has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17\x72\x45\x38"))) return Packing::bzip2;
  if (has(0, "\3757zXZ")) return Packing::xz;
  if (has(0, "\x28\xB5\x2F\xFD") || has(0, "\x50\x2A\x4D\x18")) return Packing::zstd;
  if (has(0, "PK\3\4") || has(0, "PK\5\6")) return Packing::zip;
  if (has(256, {"\0ustar", 6})) return Packing::tar;
  return std::nullopt;
}

void refuse_unread_containers(const RawFile& file, std::string_view start) {
  static constexpr std::pair<std::string_view, std::string_view> signatures[] = {
      {"\xD0\xCF\x11\xE0", "this is a workbook; save the sheet as CSV"},
      {"7z\xBC\xAF", "this is a 7-Zip archive; unpack it and name the graph file inside"},
      {"Rar!\x1A", "this is a RAR archive; unpack it and name the graph file inside"},
      {"version https://git-lfs", "this is a Git LFS pointer; fetch the file with git lfs pull"}};
  for (const auto& [bytes, advice] : signatures) {
    if (start.starts_with(bytes)) file.fail(advice);
  }
}

}  // namespace

InputFile::InputFile(const std::string& path) : file_(path) {
  if (packing_of(file_.peek()) == Packing::zip && is_one_of(extension_of(path), {"xlsx", "ods"}))
    file_.fail("this is a workbook; save the sheet as CSV");
  unpack();
  file_.stop_keeping();
  refuse_unread_containers(file_, innermost().peek());
}

void InputFile::unpack() {
  constexpr std::size_t most_layers = 3;  // As a gzipped file in a compressed tar has.
  bool in_archive = false;
  while (true) {
    const bool is_gzip = innermost().peek().starts_with("\x1F\x8B");
    const std::optional<Packing> packing = packing_of(innermost().peek());
    if (!is_gzip && !packing) return;
    const bool is_archive = packing == Packing::zip || packing == Packing::tar;
    if (layers_.size() == most_layers || (is_archive && in_archive))
      file_.fail("it is packed several times over; unpack it first");
    if (!packing) {
      layers_.push_back(open_gzip(innermost(), file_));
      continue;
    }
    auto archive = open_archive(*packing, innermost(), file_);
    if (is_archive && !member_) {
      // The graph is known only once all names are, so an archive is read twice.
      member_ = choose_member(*archive, file_);
      archive.reset();
      while (!layers_.empty() && !innermost().take().empty()) {  // Their checksums come last.
      }
      layers_.clear();
      file_.rewind();
      continue;
    }
    const std::size_t skipped = is_archive && member_ ? member_->index : 0;
    for (std::size_t index = 0; index <= skipped; ++index) archive->next_member();
    in_archive = in_archive || is_archive;
    layers_.push_back(std::move(archive));
  }
}

bool InputFile::read_block(std::string& out) {
  throw_if_cancelled();
  const std::string_view block = innermost().take();
  out += block;
  return !block.empty();
}

}  // namespace lockstep::detail
