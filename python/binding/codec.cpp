#include "lockstep/python/binding/codec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace lockstep::python::detail {
namespace {

enum class Major : std::uint8_t { natural, negative, bytes, text, array, map, tag, simple };

constexpr std::uint8_t one_byte_follows = 24;
constexpr std::uint8_t eight_bytes_follow = 27;
constexpr std::uint8_t open_ended = 31;
constexpr std::byte stop_code{0xff};
constexpr std::uint8_t simple_false = 20;
constexpr std::uint8_t simple_true = 21;
constexpr std::uint8_t simple_null = 22;
constexpr std::uint64_t big_natural_tag = 2;
constexpr std::uint64_t big_negative_tag = 3;
constexpr std::uint64_t typed_object_tag = 27;
constexpr std::uint64_t set_tag = 258;
constexpr int deepest_nesting = 200;

py::object owned(PyObject* object) {
  if (object == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

py::object of_numpy(const char* function) {
  return py::module_::import("lockstep._numpy_values").attr(function);
}

/// Types are matched exactly, since a subclass would arrive as its base.
class Encoder {
 public:
  explicit Encoder(int depth) : depth_(depth) {
    if (depth > deepest_nesting)
      throw py::value_error("a message is nested over 200 deep, or contains itself");
  }

  Bytes encoded(py::handle value) && {
    PyObject* const object = value.ptr();
    if (value.is_none() || PyBool_Check(object)) {
      put_initial(Major::simple, value.is_none()     ? simple_null
                                 : object == Py_True ? simple_true
                                                     : simple_false);
    } else if (PyLong_CheckExact(object)) {
      put_integer(value);
    } else if (PyFloat_CheckExact(object)) {
      put_initial(Major::simple, eight_bytes_follow);
      put_big_endian(std::bit_cast<std::uint64_t>(PyFloat_AS_DOUBLE(object)), 8);
    } else if (PyUnicode_CheckExact(object) || PyBytes_CheckExact(object)) {
      put_string(PyUnicode_Check(object) ? Major::text : Major::bytes, value.cast<std::string>());
    } else if (PyTuple_CheckExact(object) || PyList_CheckExact(object)) {
      put_array(parts_of(value), PyList_Check(object));
    } else if (PyAnySet_CheckExact(object)) {
      put_head(Major::tag, set_tag);
      put_array(sorted(parts_of(value)), !PyFrozenSet_Check(object));
    } else if (PyDict_CheckExact(object)) {
      put_map(py::reinterpret_borrow<py::dict>(value));
    } else if (const py::object parts = of_numpy("parts_of")(value); !parts.is_none()) {
      put_head(Major::tag, typed_object_tag);
      writer_.raw(part(parts));
    } else {
      throw py::type_error(fmt::format(
          "a {} cannot be a message, as it would not arrive as one; send None, bool, int, "
          "float, str, bytes, NumPy's numbers, or a plain tuple, list, set or dict of them",
          Py_TYPE(object)->tp_name));
    }
    return writer_.take();
  }

 private:
  Bytes part(py::handle value) const { return Encoder(depth_ + 1).encoded(value); }

  std::vector<Bytes> parts_of(py::handle items) const {
    std::vector<Bytes> parts;
    for (const py::handle item : items) parts.push_back(part(item));
    return parts;
  }

  static std::vector<Bytes> sorted(std::vector<Bytes> parts) {
    std::ranges::sort(parts, {}, [](const Bytes& bytes) { return text_of(bytes); });
    return parts;
  }

  void put_initial(Major major, std::uint64_t detail) {
    writer_.plain(static_cast<std::uint8_t>(static_cast<std::uint64_t>(major) << 5 | detail));
  }

  void put_big_endian(std::uint64_t value, unsigned bytes) {
    while (bytes-- > 0) writer_.plain(static_cast<std::uint8_t>(value >> 8 * bytes));
  }

  void put_head(Major major, std::uint64_t number) {
    if (number < one_byte_follows) return put_initial(major, number);
    const unsigned bytes = std::bit_ceil(static_cast<unsigned>(std::bit_width(number) + 7) / 8);
    put_initial(major, one_byte_follows + std::countr_zero(bytes));
    put_big_endian(number, bytes);
  }

  void put_string(Major major, std::string_view text) {
    put_head(major, text.size());
    writer_.raw(bytes_of(text));
  }

  void put_integer(py::handle value) {
    const bool is_negative = value < py::int_(0);
    const py::object magnitude = is_negative ? owned(PyNumber_Invert(value.ptr()))
                                             : py::reinterpret_borrow<py::object>(value);
    const std::uint64_t number = PyLong_AsUnsignedLongLong(magnitude.ptr());
    if (PyErr_Occurred() == nullptr)
      return put_head(is_negative ? Major::negative : Major::natural, number);
    PyErr_Clear();
    put_head(Major::tag, is_negative ? big_negative_tag : big_natural_tag);
    const auto bits = magnitude.attr("bit_length")().cast<std::size_t>();
    put_string(Major::bytes, magnitude.attr("to_bytes")((bits + 7) / 8, "big").cast<std::string>());
  }

  void put_array(const std::vector<Bytes>& parts, bool is_mutable) {
    is_mutable ? put_initial(Major::array, open_ended) : put_head(Major::array, parts.size());
    for (const Bytes& bytes : parts) writer_.raw(bytes);
    if (is_mutable) writer_.plain(stop_code);
  }

  void put_map(const py::dict& items) {
    std::vector<Bytes> entries;
    for (const auto [key, value] : items)
      entries.push_back(ByteWriter().raw(part(key)).raw(part(value)).take());
    put_head(Major::map, entries.size());
    for (const Bytes& entry : sorted(std::move(entries))) writer_.raw(entry);
  }

  int depth_;
  ByteWriter writer_;
};

class Decoder {
 public:
  explicit Decoder(ByteView bytes) : reader_(bytes) {}

  py::object value(int depth) {
    const auto initial = reader_.plain<std::uint8_t>();
    const auto major = static_cast<Major>(initial >> 5);
    const std::uint8_t detail = initial & 31;
    if (depth > 2 * (deepest_nesting + 1)) throw DecodeError();
    if (major == Major::array) return array(detail, depth);
    const std::uint64_t number = argument(detail);
    switch (major) {
      case Major::natural:
        return py::int_(number);
      case Major::negative:
        return owned(PyNumber_Invert(py::int_(number).ptr()));
      case Major::bytes:
        return python_bytes(reader_.raw(number));
      case Major::text:
        return py::str(text_of(reader_.raw(number)));
      case Major::map:
        return map(number, depth);
      case Major::tag:
        return tagged(number, value(depth + 1));
      default:
        return simple(detail, number);
    }
  }

  bool done() const { return reader_.done(); }

 private:
  std::uint64_t argument(std::uint8_t detail) {
    if (detail < one_byte_follows) return detail;
    if (detail > eight_bytes_follow) throw DecodeError();
    std::uint64_t number = 0;
    for (const std::byte byte : reader_.raw(std::size_t{1} << (detail - one_byte_follows)))
      number = number << 8 | static_cast<std::uint64_t>(byte);
    return number;
  }

  py::object array(std::uint8_t detail, int depth) {
    py::list items;
    if (detail != open_ended) {
      for (std::uint64_t left = argument(detail); left > 0; --left) items.append(value(depth + 1));
      return py::tuple(items);
    }
    while (reader_.done() || reader_.rest().front() != stop_code) items.append(value(depth + 1));
    reader_.raw(1);
    return items;
  }

  py::dict map(std::uint64_t entries, int depth) {
    py::dict items;
    for (; entries > 0; --entries) {
      const py::object key = value(depth + 1);
      items[key] = value(depth + 1);
    }
    return items;
  }

  static py::object tagged(std::uint64_t tag, const py::object& content) {
    if (tag == typed_object_tag) return of_numpy("from_parts")(*content);
    if (tag == set_tag)
      return owned(PyList_Check(content.ptr()) ? PySet_New(content.ptr())
                                               : PyFrozenSet_New(content.ptr()));
    if (tag != big_natural_tag && tag != big_negative_tag) throw DecodeError();
    const py::object magnitude = py::int_().attr("from_bytes")(content, "big");
    return tag == big_natural_tag ? magnitude : owned(PyNumber_Invert(magnitude.ptr()));
  }

  static py::object simple(std::uint8_t detail, std::uint64_t number) {
    if (detail == eight_bytes_follow) return py::float_(std::bit_cast<double>(number));
    if (detail == simple_null) return py::none();
    if (detail != simple_false && detail != simple_true) throw DecodeError();
    return py::bool_(detail == simple_true);
  }

  ByteReader reader_;
};

}  // namespace

Bytes encode(py::handle value) { return Encoder(0).encoded(value); }

py::object decode(ByteView bytes) {
  Decoder decoder(bytes);
  py::object value = decoder.value(0);
  if (!decoder.done()) throw DecodeError();
  return value;
}

py::bytes python_bytes(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

void define_codec(py::module_& module) {
  module.def(
      "encode", [](const py::object& value) { return python_bytes(encode(value)); },
      py::arg("value"), "The bytes that a message of this value is counted as.");
  module.def(
      "decode", [](const py::bytes& data) { return decode(bytes_of(std::string_view(data))); },
      py::arg("data"), "The value that `encode` made these bytes of.");
}

}  // namespace lockstep::python::detail
