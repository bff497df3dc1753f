// lockstep.Node: what a Python generator holds for all its life, in front of each step's Node.
#pragma once

#include "lockstep/python/binding/parts.hpp"
#include "lockstep/sim/engine/node.hpp"

namespace lockstep::python::detail {

class PythonNode {
 public:
  /// With `is_raw`, messages are bytes as they are.
  explicit PythonNode(bool is_raw) : is_raw_(is_raw) {}

  /// Returns the inbox, by port.
  py::dict begin_step(Node& node);
  void end_step() { node_ = nullptr; }

  /// Throws ModelViolation outside the node's own step, so no node can act for another.
  Node& live() const;
  Bytes message(py::handle value) const;
  /// One random.Random for the node's whole life.
  py::object random();

 private:
  bool is_raw_;
  Node* node_ = nullptr;
  py::object random_;
};

}  // namespace lockstep::python::detail
