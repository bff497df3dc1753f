#include "lockstep/support/bytes.hpp"

#include <fmt/format.h>

#include "lockstep/support/error.hpp"

namespace lockstep::detail {

thread_local bool refuses_padding = false;

void note_padding(std::size_t size) {
  if (!refuses_padding) return;
  throw Mistake(
      fmt::format("ByteWriter::plain was given a struct of {} bytes with padding, which is no data "
                  "but is counted; send the struct as it is, or write its members one by one",
                  size));
}

}  // namespace lockstep::detail
