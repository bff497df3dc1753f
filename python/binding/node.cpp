#include "lockstep/python/binding/node.hpp"

#include <fmt/format.h>

#include "lockstep/python/binding/codec.hpp"
#include "lockstep/sim/engine/knowledge.hpp"
#include "lockstep/sim/engine/resumable.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::python::detail {
namespace {

Port port_of(const Node& node, std::int64_t number) {
  if (number >= 0 && number < node.degree()) return Port{static_cast<std::uint32_t>(number)};
  throw ModelViolation(
      fmt::format("there is no port {} on a node of degree {}", number, node.degree()));
}

std::optional<Port> port_of(const Node& node, std::optional<std::int64_t> number) {
  return number ? std::optional(port_of(node, *number)) : std::nullopt;
}

template <auto Member>
auto of_live_node(const PythonNode& self) {
  return (self.live().*Member)();
}

void define_stream(py::module_& module) {
  py::class_<RandomStream>(module, "RandomStream",
                           "A stream of the engine's, with the draws that C++ gets from it.")
      .def("bits", &RandomStream::bits, "64 random bits.")
      .def("uniform", &RandomStream::uniform, "Uniform on [0, 1).")
      .def(
          "below",
          [](RandomStream& stream, std::uint64_t bound) {
            if (bound == 0) throw py::value_error("the bound must be positive");
            return stream.below(bound);
          },
          py::arg("bound"), "Uniform on 0 to bound - 1.");
}

void define_knowledge(py::class_<PythonNode>& node) {
  const auto arc_of = [](bool incoming) { return incoming ? Arc::in : Arc::out; };
  node.def_property_readonly("id", of_live_node<&Node::id>, "From 0 to n - 1.")
      .def_property_readonly("identifier", of_live_node<&Node::identifier>,
                             "Unique, and below n ** id_exponent.")
      .def_property_readonly("n", of_live_node<&Node::vertex_count>, "The number of vertices.")
      .def_property_readonly("round", of_live_node<&Node::round>, "The rounds that have passed.")
      .def_property_readonly("degree", of_live_node<&Node::degree>, "The number of ports.")
      .def_property_readonly("max_degree", of_live_node<&Node::max_degree>,
                             "The graph's, with knows_max_degree=True.")
      .def_property_readonly(
          "ports",
          [](const PythonNode& self) {
            return py::handle(reinterpret_cast<PyObject*>(&PyRange_Type))(self.live().degree());
          },
          "One for each neighbour, from 0.")
      .def_property_readonly("random", &PythonNode::random,
                             "This node's own random.Random, which the run's seed fixes.")
      .def(
          "stream",
          [](const PythonNode& self, const std::string& purpose, std::uint64_t index) {
            return self.live().random(purpose, index);
          },
          py::arg("purpose"), py::arg("index") = 0,
          "What node.random(purpose, index) is in C++. Asking twice repeats the draws.")
      .def(
          "weight",
          [=](const PythonNode& self, std::int64_t port, bool incoming) {
            return self.live().weight(port_of(self.live(), port), arc_of(incoming));
          },
          py::arg("port"), py::arg("incoming") = false,
          "Of the port's edge; 1 in an unweighted graph.")
      .def(
          "has_arc",
          [=](const PythonNode& self, std::int64_t port, bool incoming) {
            return self.live().has(port_of(self.live(), port), arc_of(incoming));
          },
          py::arg("port"), py::arg("incoming") = false,
          "In a directed graph, whether the port has that arc.")
      .def(
          "input",
          [](const PythonNode& self, const std::string& name, std::optional<std::int64_t> port) {
            const Node& own = self.live();
            return typed_input(own, name, port.has_value(), own.input(name, port_of(own, port)));
          },
          py::arg("name"), py::arg("port") = py::none(),
          "A declared input of this vertex, or of the port's edge. It is text, and '' where there "
          "is none, unless it is an earlier run's output: that has its type, or is None.")
      .def(
          "input_number",
          [](const PythonNode& self, const std::string& name, std::optional<std::int64_t> port) {
            return self.live().input_number(name, port_of(self.live(), port));
          },
          py::arg("name"), py::arg("port") = py::none(), "The same as a float, or None.");
}

void define_actions(py::class_<PythonNode>& node) {
  node.def(
          "send",
          [](PythonNode& self, std::int64_t port, const py::object& value) {
            self.live().send(port_of(self.live(), port), self.message(value));
          },
          py::arg("port"), py::arg("value"), "At most one message crosses a port in a round.")
      .def(
          "broadcast",
          [](PythonNode& self, const py::object& value) {
            self.live().broadcast(self.message(value));
          },
          py::arg("value"), "The same message through every port.")
      .def(
          "sleep_until",
          [](const PythonNode& self, Round deadline) { self.live().sleep_until(deadline); },
          py::arg("round"),
          "The next yield lasts until a message comes, or so many rounds have passed in all.")
      .def("sleep", of_live_node<&Node::sleep>, "The next yield lasts until a message comes.")
      .def(
          "decide", [](PythonNode& self) { self.decide(py::tuple()); },
          "Marks the round in which the output is fixed, for a node that goes on and that ends by "
          "returning a variable.")
      .def(
          "decide",
          [](PythonNode& self, const py::object& output) { self.decide(py::make_tuple(output)); },
          py::arg("output"), "The same for any node: this is what it is going to return.")
      .def(
          "report",
          [](const PythonNode& self, const std::string& name, double value,
             const std::string& over) {
            lockstep::detail::forbid_skipping(self.live());
            self.figures().attr("append")(
                py::module_::import("lockstep._figures").attr("term")(name, value, over));
          },
          py::arg("name"), py::arg("value"), py::arg("over") = "sum",
          "Adds a term to a figure of the whole run. `over` says what is taken of all the nodes' "
          "terms: their 'sum', 'mean', 'min' or 'max'.")
      .def(
          "begin_phase",
          [](const PythonNode& self, const std::string& name) { self.live().begin_phase(name); },
          py::arg("name"), "Counts the rounds from the next one on under this name.")
      .def(
          "show_state",
          [](const PythonNode& self, const py::object& state) {
            self.live().show_state(py::str(state).cast<std::string>());
          },
          py::arg("state"), "What the report colours this vertex by, from now on.")
      .def(
          "show_centre",
          [](const PythonNode& self, std::optional<VertexId> centre) {
            self.live().show_centre(centre);
          },
          py::arg("centre"), "The report draws this vertex in the cluster of that ID, or in none.")
      .def(
          "show_edge",
          [](const PythonNode& self, std::int64_t port, double value, const std::string& name,
             bool incoming) {
            self.live().show_edge(port_of(self.live(), port), value, name,
                                  incoming ? Arc::in : Arc::out);
          },
          py::arg("port"), py::arg("value"), py::arg("name") = "value", py::arg("incoming") = false,
          "The report draws the value as the edge's width, from now on. A new name hides all that "
          "this node showed under the last one.")
      .def("hide_edges", of_live_node<&Node::hide_edges>, "Takes back what show_edge has shown.")
      .def(
          "show_iteration",
          [](const PythonNode& self, std::uint64_t number, const std::string& word) {
            self.live().show_iteration(number, word);
          },
          py::arg("number"), py::arg("word") = "iteration",
          "Begins a part of the report's timeline. The number 0 ends the last one.");
}

}  // namespace

PythonNode PythonNode::for_copy() const {
  PythonNode copy(messages_);
  copy.is_copy_ = true;
  copy.figures_ = figures_;
  return copy;
}

py::dict PythonNode::inbox() const {
  py::dict inbox;
  for (const Message message : live().inbox()) {
    inbox[py::int_(raw(message.port()))] =
        is_raw() ? python_bytes(message.bytes()) : decode(message.bytes());
  }
  return inbox;
}

Node& PythonNode::live() const {
  if (node_ == nullptr)
    throw ModelViolation(
        "a node was used outside its own step; nodes learn of each other only by messages, "
        "and a function that repeat or within calls must use the node that it is given");
  return *node_;
}

Bytes PythonNode::message(py::handle value) {
  if (std::exchange(layout_is_stale_, false))
    live().describe_messages(is_raw() ? "" : "value:cbor");
  if (messages_ == Messages::cbor) return encode(value);
  if (messages_ == Messages::old_cbor)
    return encode(py::module_::import("lockstep._old_formats").attr("as_it_was_sent")(value));
  if (!PyBytes_Check(value.ptr())) throw py::type_error("a program with raw=True sends bytes only");
  return copy_of(bytes_of(value.cast<std::string>()));
}

py::object PythonNode::random() {
  const Node& node = live();
  if (!random_)
    random_ = py::module_::import("lockstep._randomness").attr("NodeRandom")(node.random("python"));
  return random_;
}

void PythonNode::decide(py::tuple output) {
  if (is_copy_)
    throw ModelViolation(
        "inside repeat or within there is no output to decide on; call it outside");
  live().decide();
  if (!decided_on_) decided_on_ = std::move(output);
}

py::object typed_input(const Node& node, std::string_view name, bool of_edges,
                       std::string_view text) {
  using Type = lockstep::detail::Knowledge::Input::Type;
  const Type type =
      lockstep::detail::NodeAccess::context(node).knowledge->input(name, of_edges).type;
  const py::object given = py::str(text);
  if (type == Type::text) return py::str(given);
  if (text.empty()) return py::none();
  return type == Type::real ? py::object(py::float_(given)) : py::int_(given);
}

void define_node(py::module_& module) {
  define_stream(module);
  py::class_<PythonNode> node(module, "Node", "All that a node program can see and do.");
  define_knowledge(node);
  define_actions(node);
}

}  // namespace lockstep::python::detail
