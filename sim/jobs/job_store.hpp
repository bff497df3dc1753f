#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>

#include "lockstep/sim/transport/communicator.hpp"
#include "lockstep/support/file.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {

/// The rank that keeps a result, and answers those who ask for it.
inline int home_of(const Hash128& key, const Communicator& ranks) {
  return static_cast<int>(key.low % static_cast<std::uint64_t>(ranks.size()));
}

/// Job results by the hash of their input. In a file, a block is a key followed by its result.
class JobStore {
 public:
  /// In memory.
  JobStore() = default;

  /// Keeps what the file has, up to a block that a crash left unfinished, and adds to it.
  static JobStore open_to_extend(const std::filesystem::path& path);
  /// Nothing can be added. Throws InputError if a block is damaged.
  static JobStore open_sealed(const std::filesystem::path& path);

  bool sealed() const { return sealed_; }
  std::size_t size() const { return offsets_.size() + in_memory_.size(); }
  bool contains(const Hash128& key) const {
    return offsets_.contains(key) || in_memory_.contains(key);
  }
  Bytes get(const Hash128& key) const;
  void put(const Hash128& key, ByteView result);
  /// Only in memory, whether or not there is a file.
  void hold(const Hash128& key, Bytes result) { in_memory_.emplace(key, std::move(result)); }
  /// Only in the file, for a result that another rank holds.
  void archive(const Hash128& key, ByteView result);
  void sync();

  /// Collective, and idle after the first call: the root hands each result on to its home.
  void share_out(const Communicator& ranks);
  /// After that, on every rank: whether the root has a file.
  bool is_archived() const { return is_archived_; }

 private:
  /// Returns where the sound blocks end.
  std::uint64_t index_file();

  std::unique_ptr<File> file_;
  std::map<Hash128, std::uint64_t> offsets_;
  std::map<Hash128, Bytes> in_memory_;
  bool sealed_ = false;
  bool is_shared_out_ = false;
  bool is_archived_ = false;
};

}  // namespace lockstep::detail
