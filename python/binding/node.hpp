// lockstep.Node: what a Python generator holds for all its life, in front of each step's Node.
#pragma once

#include "lockstep/python/binding/parts.hpp"
#include "lockstep/sim/engine/node.hpp"

namespace lockstep::python::detail {

class PythonNode {
 public:
  /// `raw` messages are bytes as they are. `old_cbor` is for runs stored in formats 1 and 2.
  enum class Messages : std::uint8_t { raw, cbor, old_cbor };

  explicit PythonNode(Messages messages) : messages_(messages) {}

  /// Returns the inbox, by port.
  py::dict begin_step(Node& node);
  void end_step() { node_ = nullptr; }

  /// Throws ModelViolation outside the node's own step, so no node can act for another.
  Node& live() const;
  Bytes message(py::handle value) const;
  /// One random.Random for the node's whole life.
  py::object random();
  /// `output` is a tuple of the output, or is empty.
  void decide(py::tuple output);
  /// That of the first call. Null before it.
  const py::object& decided_on() const { return decided_on_; }

 private:
  bool is_raw() const { return messages_ == Messages::raw; }

  Messages messages_;
  Node* node_ = nullptr;
  py::object random_;
  py::object decided_on_;
};

}  // namespace lockstep::python::detail
