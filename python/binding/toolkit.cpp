// The toolkit's protocols as Subprotocols. python/lockstep/_toolkit.py and steps.py wrap and
// describe them. A Subprotocol refers to its cluster, which the generator that yields it holds.
#include "lockstep/algorithms/steps/steps.hpp"
#include "lockstep/algorithms/toolkit/ball.hpp"
#include "lockstep/algorithms/toolkit/centre.hpp"
#include "lockstep/algorithms/toolkit/repeat.hpp"
#include "lockstep/python/binding/codec.hpp"
#include "lockstep/python/binding/generator.hpp"

template <>
struct pybind11::detail::type_caster<lockstep::Port> {
  PYBIND11_TYPE_CASTER(lockstep::Port, const_name("int"));

  bool load(handle given, bool convert) {
    make_caster<std::uint32_t> number;
    if (!number.load(given, convert)) return false;
    value = lockstep::Port{cast_op<std::uint32_t>(number)};
    return true;
  }
  static handle cast(lockstep::Port port, return_value_policy /*policy*/, handle /*parent*/) {
    return int_(raw(port)).release();
  }
};

/// A result is stored as a message would be, if it comes back from that as it was. None says
/// nothing, so such copies must be there for some other effect.
template <>
struct lockstep::detail::ResultCodec<pybind11::object> {
  static constexpr bool exists = true;

  static bool save(const pybind11::object& result, ByteWriter& writer) {
    try {
      if (!result || result.is_none()) return false;
      const Bytes bytes = python::detail::encode(result);
      writer.blob(bytes);
      return pybind11::repr(python::detail::decode(bytes)).equal(pybind11::repr(result));
    } catch (const pybind11::type_error&) {
      return false;
    } catch (const pybind11::error_already_set& error) {
      if (!error.matches(PyExc_Exception)) throw;
      return false;
    }
  }
  static pybind11::object load(ByteReader& reader) { return python::detail::decode(reader.blob()); }
};

namespace lockstep::python::detail {
namespace {

using toolkit::Cluster;
using toolkit::Clustering;

constexpr std::string_view cbor_layout = "value:cbor";

// What protocols return, for Python. Bytes are always an encoded value.

template <class Value>
py::object result_for(const Node& /*node*/, Value value) {
  return py::cast(std::move(value));
}
py::object result_for(const Node& /*node*/, py::object value) { return value; }
py::object result_for(const Node& /*node*/, const Bytes& value) { return decode(value); }
py::object result_for(const Node& /*node*/, const std::optional<Bytes>& value) {
  return value ? decode(*value) : py::none();
}
template <class Key>
py::dict result_for(const Node& /*node*/, const std::map<Key, Bytes>& values) {
  py::dict decoded;
  for (const auto& [key, value] : values) decoded[py::cast(key)] = decode(value);
  return decoded;
}
py::object result_for(const Node& node, const toolkit::Region<Bytes>& region) {
  py::dict edges;
  for (const auto& [source, target, weight] : region.edges)
    edges[py::make_tuple(source, target)] = weight;
  py::dict inputs;
  for (const VertexId vertex : region.vertices) inputs[py::int_(vertex)] = py::dict();
  for (const auto& [vertex, texts] : region.inputs) {
    for (const auto& [name, text] : texts)
      inputs[py::int_(vertex)][py::str(name)] = typed_input(node, name, false, text);
  }
  return py::make_tuple(region.vertices, edges, region.neighbours, result_for(node, region.values),
                        inputs);
}
py::object result_for(const Node& node, const std::unique_ptr<toolkit::Region<Bytes>>& region) {
  return region ? result_for(node, *region) : py::none();
}
py::object result_for(const Node& node, const toolkit::Ball<Bytes>& ball) {
  return result_for(node, static_cast<const toolkit::Region<Bytes>&>(ball)) +
         py::make_tuple(ball.distances);
}
py::object result_for(const Node& node, const toolkit::Answer<Bytes, Bytes>& answer) {
  return py::make_tuple(result_for(node, answer.value), result_for(node, answer.edges),
                        result_for(node, answer.incoming));
}

/// `start` gives a protocol. It lives as long as that runs.
template <class Start>
Subprotocol subprotocol(const PythonNode& own, Start start) {
  own.live();
  return {[start](Node& node) {
    return lockstep::detail::converted(start(node), [&node](auto result) -> py::object {
      return result_for(node, std::move(result));
    });
  }};
}

/// For a protocol whose arguments Python can pass as they are.
template <class Result, class... Arguments>
void define_protocol(py::module_& module, const char* name,
                     Protocol<Result> (*protocol)(Node&, Arguments...)) {
  module.def(name, [protocol](const PythonNode& own, std::remove_cvref_t<Arguments>... arguments) {
    return subprotocol(own, [=](Node& node) { return protocol(node, arguments...); });
  });
}

/// `start` gives the generator for a copy's Node.
auto copy_starter(const PythonNode& own, const py::function& start) {
  return [outer = &own, start](Node& copy) {
    const py::object in_python = py::cast(outer->for_copy());
    return run_generator(copy, in_python, start(in_python));
  };
}

std::map<VertexId, Bytes> each_encoded(const std::map<VertexId, py::object>& values) {
  std::map<VertexId, Bytes> encoded;
  for (const auto& [vertex, value] : values) encoded.emplace(vertex, encode(value));
  return encoded;
}

void define_clusters(py::module_& module) {
  py::class_<Clustering>(module, "Clustering",
                         "The parameters of `decompose`, which must be the same at all nodes.")
      .def(py::init<VertexId, double, std::optional<std::uint32_t>, bool>(), py::arg("n"),
           py::arg("p") = 0.25, py::arg("radius") = py::none(), py::arg("connected") = false,
           "Radii are geometric with the stop probability p, and are cut off at `radius`. Without "
           "one, a vertex is padded with probability at least (1 - p)**2 - 0.01. `connected` takes "
           "the clusters of Miller, Peng and Xu in place of the paper's.")
      .def_property_readonly("radius", [](const Clustering& self) { return self.max_radius; })
      .def_property_readonly(
          "rounds", [](const Clustering& self) { return self.rounds(); }, "Those of `decompose`.")
      .def_property_readonly("rounds_to_solve", &Clustering::rounds_to_solve,
                             "Those of `decompose` and `solve_at_centre` together.");
  py::class_<Cluster>(module, "Cluster", "What a node knows of its cluster.")
      .def_property_readonly(
          "centre", [](const Cluster& self) { return self.centre; }, "Its ID.")
      .def_readonly("radius", &Cluster::radius, "The rounds of one trip up or down the tree.")
      .def_property_readonly(
          "padded", [](const Cluster& self) { return self.padded(); },
          "Whether all neighbours are in it.")
      .def_property_readonly(
          "same_cluster", [](const Cluster& self) { return self.same_cluster; }, "By port.")
      .def_readonly("neighbours", &Cluster::neighbours, "Their IDs, by port.")
      .def_property_readonly("parent", &Cluster::parent, "The port towards the centre, or None.")
      .def_readonly("children", &Cluster::children, "Their ports. Only an election tells them.");
  define_protocol(module, "decompose", toolkit::decompose);
  define_protocol<Cluster>(module, "elect_leader",
                           static_cast<Protocol<Cluster> (*)(Node&)>(toolkit::elect_leader));
  define_protocol(module, "elect_in_subgraph",
                  static_cast<Protocol<std::optional<Cluster>> (*)(
                      Node&, const std::set<Port>&, std::uint32_t)>(toolkit::elect_leader));
}

void define_trips(py::module_& module) {
  namespace native = lockstep::detail;
  const auto define_with_value = [&](const char* name, auto protocol) {
    module.def(name, [=](const PythonNode& own, Cluster& cluster, const py::object& value) {
      return subprotocol(own, [protocol, &cluster, bytes = encode(value)](Node& node) {
        return protocol(node, cluster, bytes);
      });
    });
  };
  define_with_value("gather", native::gather_bytes);
  define_with_value("gather_region", native::gather_region);
  define_with_value("tree_broadcast", [](Node& node, const Cluster& cluster, const Bytes& value) {
    return native::broadcast_bytes(node, cluster, value, cbor_layout);
  });
  module.def("tree_fold", [](const PythonNode& own, const Cluster& cluster, const py::object& value,
                             const py::function& combine) {
    const native::CombineBytes on_bytes = [combine](ByteView one, ByteView other) {
      return encode(combine(decode(one), decode(other)));
    };
    return subprotocol(own, [&cluster, on_bytes, bytes = encode(value)](Node& node) {
      return native::fold_bytes(node, cluster, bytes, on_bytes, cbor_layout);
    });
  });
  module.def("scatter", [](const PythonNode& own, const Cluster& cluster,
                           const std::map<VertexId, py::object>& values) {
    return subprotocol(own, [&cluster, encoded = each_encoded(values)](Node& node) {
      return native::scatter_bytes(node, cluster, encoded);
    });
  });
  using Ends = std::pair<VertexId, VertexId>;
  module.def(
      "scatter_solution",
      [](const PythonNode& own, const Cluster& cluster, const std::vector<Ends>& of_region,
         const std::map<VertexId, py::object>& vertices, const std::map<Ends, py::object>& edges) {
        std::vector<WeightedEdge> known;
        known.reserve(of_region.size());
        for (const auto& [source, target] : of_region) known.push_back({source, target});
        toolkit::Solution<Bytes, Bytes> solution{each_encoded(vertices)};
        for (const auto& [ends, value] : edges)
          solution.edges[{ends.first, ends.second}] = encode(value);
        return subprotocol(own, [&cluster, known, solution](Node& node) {
          return native::scatter_replies(
              node, cluster, native::replies_to_members(node, cluster, known, solution));
        });
      });
}

void define_steps(py::module_& module) {
  namespace steps = toolkit::steps;
  define_protocol(module, "bfs", steps::bfs);
  define_protocol(module, "luby_mis", steps::luby_mis);
  define_protocol(module, "ghaffari_mis", steps::ghaffari_mis);
  define_protocol(module, "maximal_matching", steps::maximal_matching);
  define_protocol(module, "linial_colouring", steps::linial_colouring);
  define_protocol(module, "delta_colouring", steps::delta_colouring);
  define_protocol(module, "cole_vishkin", steps::cole_vishkin);
  define_protocol(module, "dominating_set", steps::dominating_set);
  define_protocol(module, "mst", steps::mst);
  define_protocol(module, "baswana_sen", steps::baswana_sen);
  define_protocol(module, "derbel", steps::derbel);
  define_protocol(module, "elkin_neiman", steps::elkin_neiman);
}

}  // namespace

void define_toolkit(py::module_& module) {
  const py::class_<Subprotocol> opaque(module, "Subprotocol");
  define_clusters(module);
  define_trips(module);
  define_steps(module);
  module.def("ball", [](const PythonNode& own, std::uint32_t radius, const py::object& value) {
    return subprotocol(own, [radius, bytes = encode(value)](Node& node) {
      return lockstep::detail::learn_ball(node, radius, bytes);
    });
  });
  module.def("compute",
             [](const PythonNode& own, const py::object& function, const py::tuple& arguments) {
               return subprotocol(
                   own, [=](Node& node) { return PythonJobs::submit(node, function, arguments); });
             });
  module.def("within", [](const PythonNode& own, Round rounds, const py::function& start) {
    return subprotocol(own, [rounds, starter = copy_starter(own, start)](Node& node) {
      return within(node, rounds, starter);
    });
  });
  module.def("repeat", [](const PythonNode& own, std::uint32_t copies, Round rounds_each,
                          bool at_once, const py::function& start) {
    const Schedule schedule = at_once ? Schedule::parallel : Schedule::sequential;
    return subprotocol(own, [=, starter = copy_starter(own, start)](Node& node) {
      return toolkit::repeat(node, copies, rounds_each, schedule, starter);
    });
  });
}

}  // namespace lockstep::python::detail
