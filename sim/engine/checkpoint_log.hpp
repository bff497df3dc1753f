// The file of a run's checkpoints, which only the root touches. Its first block names the program
// that wrote it. A checkpoint is then a block for each rank's vertices, and one that closes it.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lockstep/sim/engine/node.hpp"
#include "lockstep/support/file.hpp"

namespace lockstep::detail {

/// The functions are called on the root, and only where there is a checkpoint to read or write.
struct CheckpointFile {
  bool exists = false;
  std::function<std::filesystem::path()> open{};
  /// A file that was written under another identity is emptied.
  std::function<std::string()> identity{};
  /// A checkpoint is due after this many seconds, or this share of those that the run has taken.
  double least_interval_s = 0.2;
  double interval_share = 1.0 / 32;
};

class CheckpointLog {
 public:
  /// The loop that began after `start` rounds had done so many iterations after `round`.
  struct Position {
    Round start = 0;
    Round round = 0;
    std::uint64_t iterations = 0;
  };

  /// Keeps what the file has, up to a checkpoint that a crash left unfinished.
  explicit CheckpointLog(const CheckpointFile& source);

  const std::vector<Position>& positions() const { return positions_; }
  std::size_t parts(std::size_t checkpoint) const { return offsets_[checkpoint].size() - 1; }
  Bytes part(std::size_t checkpoint, std::size_t index) const;
  /// What close() was given.
  Bytes totals(std::size_t checkpoint) const;

  void add_part(ByteView part);
  void close(Position position, ByteView totals);

 private:
  void open();
  /// Returns where the last whole checkpoint ends.
  std::uint64_t index_from(std::uint64_t offset);
  Bytes block_at(std::uint64_t offset, std::size_t skipped) const;

  const CheckpointFile& source_;
  std::unique_ptr<File> file_;
  std::vector<Position> positions_;
  /// For each checkpoint, those of its blocks.
  std::vector<std::vector<std::uint64_t>> offsets_;
};

}  // namespace lockstep::detail
