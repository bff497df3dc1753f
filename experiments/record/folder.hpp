// The directory of a run or a sweep. Its manifest has a line for each file that Lockstep put there,
// with a hash of the content, written before the file appears. Only a file that matches its line is
// ever removed or replaced; any other that is in the way is renamed.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/support/file.hpp"

namespace lockstep::experiments::detail {

using TextSink = std::function<void(std::string_view)>;

/// Only the root looks at one, or writes to it.
class Folder {
 public:
  static constexpr std::string_view manifest_name = "lockstep.manifest";

  /// Knows of no file until look(). `on_renamed` is told of each that is moved out of the way.
  explicit Folder(std::filesystem::path path, TextSink on_renamed = {})
      : path_(std::move(path)), on_renamed_(std::move(on_renamed)) {}
  /// One that has looked.
  static Folder at(std::filesystem::path path, TextSink on_renamed = {});

  /// Changes nothing on disk.
  void look();

  const std::filesystem::path& path() const { return path_; }
  /// Everything in it but the manifest and drafts.
  const std::set<std::string, std::less<>>& entries() const { return entries_; }
  bool has(std::string_view name) const { return entries_.contains(name); }
  /// Whether Lockstep wrote a file of this name here, whatever has become of it.
  bool lists(std::string_view name) const { return hashes_.contains(name); }
  std::vector<std::string> listed() const;
  bool holds(std::string_view name) const { return has(name) && lists(name); }
  /// Whether the file is as Lockstep wrote it, but for the line ends and byte-order mark of text.
  bool is_unchanged(std::string_view name) const;

  /// Makes the directory, keeps other processes out until this object or process ends, and looks
  /// again. Throws InputError if it cannot, or if the directory is in use. What follows needs it.
  void lock();

  /// A file that takes its place at commit().
  class Draft {
   public:
    Draft(Folder& folder, std::string_view name);
    void write(std::string_view text) { file_.write(text); }
    void commit();

   private:
    Folder& folder_;
    std::string name_;
    lockstep::detail::AtomicFile file_;
  };

  void write(std::string_view name, std::string_view content);
  /// The path of a file that grows in place, and checks itself.
  std::filesystem::path open_log(std::string_view name);
  void remove(std::string_view name);
  /// Removes all that the manifest lists, starting with the files that mark a record as finished.
  void clear();
  /// The same, and then the manifest, and the directory if that empties it.
  void dissolve();
  /// Gives up its own files for those of a finished run, whose folder is dissolved. After a crash,
  /// a second call completes the first.
  void take_over(Folder& finished);

 private:
  void enter(std::string_view name, const std::string& hash);
  /// Renames what is there under this name, unless Lockstep wrote it. Returns the path.
  std::filesystem::path make_way(std::string_view name);

  std::filesystem::path path_;
  TextSink on_renamed_;
  std::set<std::string, std::less<>> entries_;
  std::vector<std::string> drafts_;
  /// A file has several where a crash may have come before the last took its place.
  std::map<std::string, std::set<std::string>, std::less<>> hashes_;
  std::unique_ptr<lockstep::detail::File> manifest_;
};

}  // namespace lockstep::experiments::detail
