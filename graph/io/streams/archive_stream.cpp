#include "lockstep/graph/io/streams/archive_stream.hpp"

#include <fmt/format.h>

#include "lockstep/graph/io/tokens.hpp"

#ifdef LOCKSTEP_HAS_ARCHIVE
#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <exception>
#include <new>
#endif

namespace lockstep::detail {
namespace {

std::string_view packing_name(Packing packing) {
  constexpr std::string_view names[] = {"bzip2", "xz", "zstd", "zip", "tar"};
  return names[static_cast<int>(packing)];
}

#ifdef LOCKSTEP_HAS_ARCHIVE

/// libarchive gives names in the locale's encoding, and none that does not fit it.
class Utf8Locale {
 public:
  Utf8Locale() : previous_(uselocale(utf8)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(previous_); }

 private:
  static inline const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t previous_;
};

class Libarchive : public ArchiveStream {
 public:
  Libarchive(Packing packing, ByteStream& packed, const RawFile& file)
      : packing_(packing), packed_(packed), file_(file) {
    if (!archive_) throw std::bad_alloc();
    // Anything less means that libarchive would start another program for the work.
    if (enable_packing() != ARCHIVE_OK)
      file.fail(fmt::format("this libarchive lacks {}; unpack the file", packing_name(packing)));
    if (is_compression()) {
      archive_read_support_format_empty(archive_.get());
      archive_read_support_format_raw(archive_.get());
    }
    check(archive_read_open(archive_.get(), this, nullptr, supply, nullptr));
    if (is_compression() && archive_filter_count(archive_.get()) < 2) check(ARCHIVE_FATAL);
  }

  std::optional<std::string> next_member() override {
    const Utf8Locale locale;
    while (true) {
      // Reading what is skipped puts it under the limit on expansion too.
      while (in_member_ && !take().empty()) {
      }
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(archive_.get(), &entry);
      in_member_ = status != ARCHIVE_EOF;
      if (!in_member_) return std::nullopt;
      check(status == ARCHIVE_WARN ? ARCHIVE_OK : status);
      start_anew();
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      if (archive_entry_is_encrypted(entry) != 0) file_.fail("it is encrypted; unpack it first");
      const char* const name = archive_entry_pathname(entry);
      return name == nullptr ? "" : name;
    }
  }

 private:
  bool is_compression() const { return packing_ != Packing::zip && packing_ != Packing::tar; }

  int enable_packing() {
    switch (packing_) {
      case Packing::bzip2:
        return archive_read_support_filter_bzip2(archive_.get());
      case Packing::xz:
        return archive_read_support_filter_xz(archive_.get());
      case Packing::zstd:
        return archive_read_support_filter_zstd(archive_.get());
      case Packing::zip:
        return archive_read_support_format_zip_streamable(archive_.get());
      case Packing::tar:
        return archive_read_support_format_tar(archive_.get());
    }
    return ARCHIVE_FATAL;
  }

  /// An exception must not unwind through libarchive, so it waits in `failure_`.
  static la_ssize_t supply(archive* /*archive*/, void* user_data, const void** block) {
    auto& self = *static_cast<Libarchive*>(user_data);
    try {
      const std::string_view bytes = self.packed_.take();
      *block = bytes.data();
      self.supplied_ += static_cast<la_int64_t>(bytes.size());
      return static_cast<la_ssize_t>(bytes.size());
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  std::size_t read_some(char* out, std::size_t most) override {
    const la_ssize_t count = in_member_ ? archive_read_data(archive_.get(), out, most) : 0;
    check(count);
    file_.limit_expansion(unpacked_ += count);
    if (count == 0 && is_compression() &&
        (archive_filter_bytes(archive_.get(), -1) < supplied_ || !packed_.peek().empty())) {
      file_.fail(
          fmt::format("other bytes follow the {} data; they may be edges, so nothing is read",
                      packing_name(packing_)));
    }
    return count;
  }

  void check(la_ssize_t status) const {
    if (failure_) std::rethrow_exception(failure_);
    if (status >= ARCHIVE_OK) return;
    const char* const reason = archive_error_string(archive_.get());
    file_.fail(fmt::format("the {} data is damaged or cut short{}", packing_name(packing_),
                           reason == nullptr ? "" : ": " + excerpt(reason)));
  }

  Packing packing_;
  ByteStream& packed_;
  const RawFile& file_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
  std::exception_ptr failure_;
  bool in_member_ = false;
  la_int64_t supplied_ = 0;
  std::uint64_t unpacked_ = 0;
};

#endif

}  // namespace

#ifdef LOCKSTEP_HAS_ARCHIVE

bool reads_archives() { return true; }

std::unique_ptr<ArchiveStream> open_archive(Packing packing, ByteStream& packed,
                                            const RawFile& file) {
  return std::make_unique<Libarchive>(packing, packed, file);
}

#else

bool reads_archives() { return false; }

std::unique_ptr<ArchiveStream> open_archive(Packing packing, ByteStream& /*packed*/,
                                            const RawFile& file) {
  file.fail(fmt::format(
      "this is {} data, and Lockstep was built without libarchive; unpack the file, or install "
      "libarchive-dev and build again",
      packing_name(packing)));
}

#endif

}  // namespace lockstep::detail
