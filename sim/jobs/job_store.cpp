#include "lockstep/sim/jobs/job_store.hpp"

#include <fmt/format.h>

#include "lockstep/support/block_file.hpp"
#include "lockstep/support/error.hpp"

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
  if (const auto held = in_memory_.find(key); held != in_memory_.end()) return held->second;
  std::uint64_t offset = offsets_.at(key);
  const auto block = read_block(*file_, offset);
  if (!block) throw std::runtime_error("a stored job result changed on disk during the run");
  return copy_of(ByteView(*block).subspan(sizeof key));
}

void JobStore::put(const Hash128& key, ByteView result) {
  if (!file_) return hold(key, copy_of(result));
  const std::uint64_t offset = file_->size();
  archive(key, result);
  offsets_.emplace(key, offset);
}

void JobStore::archive(const Hash128& key, ByteView result) {
  if (file_) file_->append(as_block(ByteWriter().plain(key).raw(result)));
}

void JobStore::share_out(const Communicator& ranks) {
  constexpr std::size_t window_bytes = std::size_t{4} << 20;
  if (std::exchange(is_shared_out_, true)) return;
  is_archived_ = ranks.max(file_ != nullptr) != 0;
  for (auto next = offsets_.begin(); ranks.size() > 1 && ranks.max(next != offsets_.end()) != 0;) {
    std::vector<ByteWriter> parts(ranks.size());
    ranks.on_root([&] {
      for (std::size_t bytes = 0; next != offsets_.end() && bytes < window_bytes;) {
        const auto entry = next++;
        const int home = home_of(entry->first, ranks);
        if (home == 0) continue;
        const Bytes result = get(entry->first);
        bytes += result.size() + sizeof(Hash128);
        parts[home].plain(entry->first).blob(result);
        offsets_.erase(entry);
      }
    });
    const Bytes own = ranks.scatter(take_all(parts));
    for (ByteReader reader(own); !reader.done();) {
      const auto key = reader.plain<Hash128>();
      hold(key, copy_of(reader.blob()));
    }
  }
}

void JobStore::sync() {
  if (file_) file_->sync();
}

}  // namespace lockstep::detail
