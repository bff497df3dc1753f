#include "lockstep/experiments/sweep/code_identity.hpp"

#include <link.h>

#include <set>

#include "lockstep/support/file.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::experiments {
namespace {

using FileNames = std::set<std::string>;

/// The system's libraries are left out: MPI loads other ones on other hosts and numbers of ranks.
int add_own_library(dl_phdr_info* library, std::size_t /*size*/, void* files) {
  const std::string_view name = library->dlpi_name;
  if (name.find('/') != name.npos && !name.starts_with("/lib") && !name.starts_with("/usr/lib"))
    static_cast<FileNames*>(files)->emplace(name);
  return 0;
}

}  // namespace

std::string loaded_code_identity() {
  FileNames files = {"/proc/self/exe"};
  dl_iterate_phdr(add_own_library, &files);
  // A sum, so that the files may move.
  std::uint64_t hash = 0;
  for (const std::string& file : files) {
    if (std::filesystem::exists(file))
      hash += lockstep::detail::hash64(bytes_of(lockstep::detail::read_whole_file(file)));
  }
  return std::to_string(hash);
}

}  // namespace lockstep::experiments
