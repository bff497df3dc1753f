#include "lockstep/sim/jobs/job_store.hpp"

#include <fmt/format.h>

#include "lockstep/sim/support/block_file.hpp"
#include "lockstep/sim/support/error.hpp"

namespace lockstep::detail {

JobStore JobStore::open_to_extend(const std::filesystem::path& path) {
  JobStore store;
  store.file_ = std::make_unique<File>(path, File::Mode::extend);
  store.file_->truncate(store.index_file());
  return store;
}

JobStore JobStore::open_sealed(const std::filesystem::path& path) {
  JobStore store;
  store.file_ = std::make_unique<File>(path, File::Mode::read);
  store.sealed_ = true;
  if (store.index_file() != store.file_->size()) {
    throw InputError(fmt::format("{} is damaged: stored result {} was altered or cut short",
                                 path.string(), store.size() + 1));
  }
  return store;
}

std::uint64_t JobStore::index_file() {
  for (std::uint64_t offset = 0;;) {
    const std::uint64_t start = offset;
    const auto block = read_block(*file_, offset);
    if (!block || block->size() < sizeof(Hash128)) return start;
    offsets_.emplace(ByteReader(*block).plain<Hash128>(), start);
  }
}

Bytes JobStore::get(const Hash128& key) const {
  if (!file_) return in_memory_.at(key);
  std::uint64_t offset = offsets_.at(key);
  const auto block = read_block(*file_, offset);
  if (!block) throw std::runtime_error("a stored job result changed on disk during the run");
  return copy_of(ByteView(*block).subspan(sizeof key));
}

void JobStore::put(const Hash128& key, ByteView result) {
  if (!file_) {
    in_memory_.emplace(key, copy_of(result));
    return;
  }
  const std::uint64_t offset = file_->size();
  file_->append(as_block(ByteWriter().plain(key).raw(result)));
  offsets_.emplace(key, offset);
}

void JobStore::sync() {
  if (file_) file_->sync();
}

}  // namespace lockstep::detail
