#include "lockstep/experiments/record/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <sstream>
#include <thread>

#include "lockstep/experiments/input/csv_rows.hpp"
#include "lockstep/experiments/record/file_names.hpp"
#include "lockstep/experiments/record/old_formats.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/hash.hpp"
#include "lockstep/support/progress.hpp"

namespace lockstep::experiments::detail {
namespace {

namespace fs = std::filesystem;
using lockstep::detail::AtomicFile;
using lockstep::detail::File;

/// The ranks of a killed mpirun live on for a moment.
constexpr double lock_patience_s = 10;
/// Stands in for the hash of a file that grows.
constexpr std::string_view log_mark = "log";
/// Stands in for the hash of a file that was there before the directory had a manifest.
constexpr std::string_view unhashed_mark = "unhashed";

std::string content_hash(const fs::path& file, std::string_view name) {
  constexpr std::size_t piece_size = 1 << 20;
  const bool is_text = !name.ends_with(".bin");
  std::ifstream in(file, std::ios::binary);
  if (is_text) skip_byte_order_mark(in);
  std::uint64_t hash = 0;
  std::string piece;
  while (in) {
    const std::size_t filled = piece.size();
    piece.resize(piece_size);
    in.read(&piece[filled], static_cast<std::streamsize>(piece_size - filled));
    piece.resize(filled + in.gcount());
    if (is_text && piece.find('\r') != std::string::npos) std::erase(piece, '\r');
    if (piece.size() < piece_size && in) continue;
    hash = lockstep::detail::hash64(bytes_of(piece), hash);
    piece.clear();
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace

Folder Folder::at(fs::path path, TextSink on_renamed) {
  Folder folder(std::move(path), std::move(on_renamed));
  folder.look();
  return folder;
}

// The listing comes first: a file that another process adds meanwhile is then in the manifest too.
void Folder::look() {
  entries_.clear();
  drafts_.clear();
  hashes_.clear();
  if (path_.empty()) return;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_, absent)) {
    std::string name = entry.path().filename();
    if (AtomicFile::is_draft(name)) {
      drafts_.push_back(std::move(name));
    } else if (name != manifest_name) {
      entries_.insert(std::move(name));
    }
  }
  // Opening a pipe would wait for ever.
  std::ifstream manifest;
  if (fs::is_regular_file(path_ / manifest_name, absent)) manifest.open(path_ / manifest_name);
  skip_byte_order_mark(manifest);
  for (std::string line; std::getline(manifest, line);) {
    std::istringstream words(line);
    std::string hash;
    std::string name;
    const bool is_entry = words >> hash >> name && name.find('/') == std::string::npos;
    if (is_entry && !name.starts_with('.')) hashes_[name].insert(hash);
  }
  if (!hashes_.empty()) return;
  for (const std::string& name : format_one_files(path_)) hashes_[name].emplace(unhashed_mark);
}

std::vector<std::string> Folder::listed() const {
  std::vector<std::string> names;
  names.reserve(hashes_.size());
  for (const auto& [name, hashes] : hashes_) names.push_back(name);
  return names;
}

bool Folder::is_unchanged(std::string_view name) const {
  const auto listed = hashes_.find(name);
  if (listed == hashes_.end() || !fs::is_regular_file(path_ / name)) return false;
  const std::set<std::string>& hashes = listed->second;
  return hashes.contains(std::string(log_mark)) || hashes.contains(std::string(unhashed_mark)) ||
         hashes.contains(content_hash(path_ / name, name));
}

void Folder::lock() {
  if (manifest_) return;
  if (path_ == "-") {
    throw InputError(
        "a run or a sweep is a directory, and cannot go to standard output; choose another --out. "
        "`lockstep generate --graph DIR --out -` prints a stored spanner");
  }
  try {
    fs::create_directories(path_);
    // NFS shares locks on files that are open for writing, and not those on directories.
    manifest_ = std::make_unique<File>(path_ / manifest_name, File::Mode::extend);
  } catch (const std::system_error& error) {
    if (lockstep::detail::is_storage_failure(error.code())) throw;
    throw InputError(fmt::format("cannot write in {}: {}", path_.string(), error.code().message()));
  }
  for (const lockstep::detail::Stopwatch clock; !manifest_->try_lock();) {
    if (clock.seconds() > lock_patience_s) {
      manifest_.reset();
      throw InputError(fmt::format("{} is in use by a run that is still going", path_.string()));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  look();
  for (const std::string& draft : drafts_) fs::remove(path_ / draft);

  std::string adopted;
  for (auto& [name, hashes] : hashes_) {
    if (hashes.erase(std::string(unhashed_mark)) == 0) continue;
    const bool grows = name == run_file::jobs || name == sweep_file::journal;
    const std::string hash = grows ? std::string(log_mark) : content_hash(path_ / name, name);
    hashes.insert(hash);
    adopted += fmt::format("{} {}\n", hash, name);
  }
  manifest_->append(bytes_of(adopted));
}

void Folder::enter(std::string_view name, const std::string& hash) {
  entries_.emplace(name);
  if (!hashes_[std::string(name)].insert(hash).second) return;
  // A full disk may have cut the last line short.
  const std::uint64_t size = manifest_->size();
  if (size > 0 && text_of(manifest_->read(size - 1, 1)) != "\n") manifest_->append(bytes_of("\n"));
  manifest_->append(bytes_of(fmt::format("{} {}\n", hash, name)));
  manifest_->sync();
}

fs::path Folder::make_way(std::string_view name) {
  const auto exists = [](const fs::path& file) { return fs::exists(fs::symlink_status(file)); };
  fs::path file = path_ / name;
  if (!exists(file) || (!fs::is_symlink(file) && is_unchanged(name))) return file;
  fs::path kept;
  for (int number = 1; kept.empty() || exists(kept); ++number) {
    kept = path_ / fmt::format("{}.kept-{}", name, number);
  }
  fs::rename(file, kept);
  if (on_renamed_) {
    on_renamed_(fmt::format("{} is not as Lockstep wrote it, so it is kept as {}", file.string(),
                            kept.filename().string()));
  }
  return file;
}

Folder::Draft::Draft(Folder& folder, std::string_view name)
    : folder_(folder), name_(name), file_(folder.make_way(name)) {}

void Folder::Draft::commit() {
  folder_.enter(name_, content_hash(file_.finish(), name_));
  file_.commit();
}

void Folder::write(std::string_view name, std::string_view content) {
  Draft draft(*this, name);
  draft.write(content);
  draft.commit();
}

fs::path Folder::open_log(std::string_view name) {
  fs::path file = make_way(name);
  enter(name, std::string(log_mark));
  return file;
}

void Folder::remove(std::string_view name) {
  if (!lists(name)) return;
  fs::remove(make_way(name));
  entries_.erase(std::string(name));
}

void Folder::clear() {
  for (const std::string_view name : {run_file::summary, sweep_file::analysis}) remove(name);
  for (const auto& [name, hashes] : hashes_) remove(name);
  hashes_.clear();
  manifest_->truncate(0);
}

void Folder::dissolve() {
  clear();
  // Closed first, since NFS keeps an open file in the directory under another name.
  manifest_.reset();
  fs::remove(path_ / manifest_name);
  std::error_code has_other_files;
  fs::remove(path_, has_other_files);
}

// The config moves first, and shows that the old files have gone. The summary moves last.
void Folder::take_over(Folder& finished) {
  std::vector<std::string> names = finished.listed();
  std::erase_if(names, [&](const std::string& name) { return !finished.has(name); });
  std::ranges::stable_sort(names, {}, [](const std::string& name) {
    return std::pair(name != run_file::config, name == run_file::summary);
  });
  if (finished.has(run_file::config)) {
    for (const std::string& name : names)
      File(finished.path_ / name, File::Mode::read).copy_permissions_of(path_ / name);
    clear();
  }
  for (const std::string& name : names) {
    const fs::path place = make_way(name);
    for (const std::string& hash : finished.hashes_.at(name)) enter(name, hash);
    fs::rename(finished.path_ / name, place);
  }
  finished.dissolve();
}

}  // namespace lockstep::experiments::detail
