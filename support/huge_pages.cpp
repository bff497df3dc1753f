#include "lockstep/support/huge_pages.hpp"

#include <sys/mman.h>

#include <memory>

namespace lockstep::detail {

void prefer_huge_pages(void* start, std::size_t size) {
  if (std::align(huge_page_size, huge_page_size, start, size) != nullptr) {
    madvise(start, size - size % huge_page_size, MADV_HUGEPAGE);
  }
}

}  // namespace lockstep::detail
