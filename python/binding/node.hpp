// lockstep.Node: what a Python generator holds for all its life, in front of each step's Node.
#pragma once

#include "lockstep/python/binding/parts.hpp"
#include "lockstep/sim/engine/node.hpp"

namespace lockstep::python::detail {

class PythonNode {
 public:
  /// `raw` messages are bytes as they are. `old_cbor` is for runs stored in formats 1 and 2.
  enum class Messages : std::uint8_t { raw, cbor, old_cbor };

  explicit PythonNode(Messages messages) : messages_(messages), layout_is_stale_(!is_raw()) {}
  /// For a copy of a protocol at the same vertex.
  PythonNode for_copy() const;

  void begin_step(Node& node) { node_ = &node; }
  void end_step() { node_ = nullptr; }
  /// By port.
  py::dict inbox() const;
  /// After a part of the toolkit, which has named the layout of its own messages.
  void forget_layout() { layout_is_stale_ = true; }

  /// Throws ModelViolation outside the node's own step, so no node can act for another.
  Node& live() const;
  Bytes message(py::handle value);
  /// One random.Random for the node's whole life.
  py::object random();
  /// `output` is a tuple of the output, or is empty.
  void decide(py::tuple output);
  /// That of the first call. Null before it.
  const py::object& decided_on() const { return decided_on_; }
  /// What node.report was given, as (name, value, over). Copies add to the same list.
  const py::list& figures() const { return figures_; }

 private:
  bool is_raw() const { return messages_ == Messages::raw; }

  Messages messages_;
  bool layout_is_stale_;
  bool is_copy_ = false;
  Node* node_ = nullptr;
  py::list figures_;
  py::object random_;
  py::object decided_on_;
};

/// The text of one of the node's inputs, as a value of that input's type.
py::object typed_input(const Node& node, std::string_view name, bool of_edges,
                       std::string_view text);

}  // namespace lockstep::python::detail
