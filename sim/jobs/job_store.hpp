#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>

#include "lockstep/sim/support/file.hpp"
#include "lockstep/sim/support/hash.hpp"

namespace lockstep::detail {

/// Job results by the hash of their input, held by the root. In a file, a block is a key followed
/// by its result.
class JobStore {
 public:
  /// In memory.
  JobStore() = default;

  /// Keeps what the file has, up to a block that a crash left unfinished, and adds to it.
  static JobStore open_to_extend(const std::filesystem::path& path);
  /// Nothing can be added. Throws InputError if a block is damaged.
  static JobStore open_sealed(const std::filesystem::path& path);

  bool sealed() const { return sealed_; }
  std::size_t size() const { return file_ ? offsets_.size() : in_memory_.size(); }
  bool contains(const Hash128& key) const {
    return offsets_.contains(key) || in_memory_.contains(key);
  }
  Bytes get(const Hash128& key) const;
  void put(const Hash128& key, ByteView result);
  void sync();

 private:
  /// Returns where the sound blocks end.
  std::uint64_t index_file();

  std::unique_ptr<File> file_;
  std::map<Hash128, std::uint64_t> offsets_;
  std::map<Hash128, Bytes> in_memory_;
  bool sealed_ = false;
};

}  // namespace lockstep::detail
