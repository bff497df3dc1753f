#include "lockstep/sim/engine/checkpoint_log.hpp"

#include <stdexcept>
#include <utility>

#include "lockstep/support/block_file.hpp"

namespace lockstep::detail {

CheckpointLog::CheckpointLog(const CheckpointFile& source) : source_(source) {
  if (source.exists) open();
}

void CheckpointLog::open() {
  file_ = std::make_unique<File>(source_.open(), File::Mode::extend);
  const Bytes identity = copy_of(bytes_of(source_.identity()));
  if (std::uint64_t offset = 0; read_block(*file_, offset) == identity)
    return file_->truncate(index_from(offset));
  file_->truncate(0);
  file_->append(as_block(identity));
}

std::uint64_t CheckpointLog::index_from(std::uint64_t offset) {
  std::vector<std::uint64_t> blocks;
  while (true) {
    blocks.push_back(offset);
    const std::optional<Bytes> block = read_block(*file_, offset);
    if (!block) return blocks.front();
    if (ByteReader reader(*block); reader.plain<bool>()) {
      positions_.push_back(reader.plain<Position>());
      offsets_.push_back(std::exchange(blocks, {}));
    }
  }
}

Bytes CheckpointLog::block_at(std::uint64_t offset, std::size_t skipped) const {
  const std::optional<Bytes> block = read_block(*file_, offset);
  if (!block) throw std::runtime_error("a checkpoint changed on disk during the run");
  return copy_of(ByteView(*block).subspan(skipped));
}

Bytes CheckpointLog::part(std::size_t checkpoint, std::size_t index) const {
  return block_at(offsets_[checkpoint][index], sizeof(bool));
}

Bytes CheckpointLog::totals(std::size_t checkpoint) const {
  return block_at(offsets_[checkpoint].back(), sizeof(bool) + sizeof(Position));
}

void CheckpointLog::add_part(ByteView part) {
  if (!file_) open();
  file_->append(as_block(ByteWriter().plain(false).raw(part)));
}

void CheckpointLog::close(Position position, ByteView totals) {
  file_->append(as_block(ByteWriter().plain(true).plain(position).raw(totals)));
}

}  // namespace lockstep::detail
