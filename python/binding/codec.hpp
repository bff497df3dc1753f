// Python values as messages: the canonical CBOR that docs/python.md describes.
#pragma once

#include "lockstep/python/binding/parts.hpp"
#include "lockstep/support/bytes.hpp"

namespace lockstep::python::detail {

/// Raises TypeError for a value that has no encoding.
Bytes encode(py::handle value);
/// Throws DecodeError on bytes that are not one value.
py::object decode(ByteView bytes);

py::bytes python_bytes(ByteView bytes);

}  // namespace lockstep::python::detail
