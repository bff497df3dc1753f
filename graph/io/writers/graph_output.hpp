#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/graph.hpp"
#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/output_file.hpp"
#include "lockstep/graph/io/vertex_names.hpp"

namespace lockstep::detail {

/// The shortest text that reads back as the same number. Whole numbers get no exponent.
void append_number(std::string& out, double value);

/// A finite real in the one spelling that all readers take for a real, such as 2.0 or 1.0e+300.
void append_real(std::string& out, double value);

/// An attribute under the name that it has in the file being written.
struct OutputColumn {
  std::string name;
  AttributeType type = AttributeType::real;
  const AttributeColumn* values = nullptr;  ///< Null for the weights.
};

using OutputColumns = std::vector<OutputColumn>;

/// The graph, a vertex or an edge, as the columns know it.
struct OutputItem {
  AttributeColumn::Row row = 0;
  double weight = 1;
};

/// A file being written. What is the same for all formats (names, attributes, warnings) is here.
class GraphOutput {
 public:
  /// The nearest name that a format allows for an attribute.
  using NameRule = std::function<std::string(std::string_view)>;
  enum class Fallbacks { written_out, declared };
  enum class Scope { graph, vertices, edges };

  GraphOutput(const std::filesystem::path& path, const Graph& graph, const VertexNames& names,
              const Attributes& attributes);
  /// The text goes to `sink`, and `name` is for messages.
  GraphOutput(std::string name, std::function<void(std::string_view)> sink, const Graph& graph,
              const VertexNames& names, const Attributes& attributes);

  const Graph& graph() const { return graph_; }
  const VertexNames& names() const { return names_; }
  const Attributes& attributes() const { return attributes_; }
  const std::string& path() const { return path_; }

  /// The text to append to. Earlier text may be written out at each call.
  std::string& text() { return file_.text(); }

  /// Valid until the next call.
  const std::string& name(VertexId vertex);

  /// The columns of a scope. For edges the weights come first: as "weight", and under the name that
  /// they came with. A name that is `reserved`, or that `spelling` changes, gets a warning.
  OutputColumns columns(Scope scope, std::initializer_list<std::string_view> reserved = {},
                        const NameRule& spelling = nullptr);

  /// `edge` must be an element of the graph's edges, and no copy.
  OutputItem item(const WeightedEdge& edge) const;

  /// Nothing if the item has none. Valid until the next call.
  std::optional<std::string_view> value(const OutputColumn& column, OutputItem item,
                                        Fallbacks fallbacks = Fallbacks::written_out);

  /// Warns that the format has no place for the attributes of these scopes, if there are any.
  void warn_of_dropped(std::initializer_list<Scope> scopes);
  /// Says a thing once, however often it is called.
  void warn(std::string_view message);
  [[noreturn]] void fail(std::string_view cause) const;

  /// Puts the file in its place, and returns the warnings.
  std::vector<std::string> commit();

 private:
  const std::vector<AttributeColumn>& columns_of(Scope scope) const;
  OutputColumns weight_columns();

  std::string path_;
  const Graph& graph_;
  const VertexNames& names_;
  const Attributes& attributes_;
  OutputFile file_;
  std::string name_;
  std::string weight_;
  std::vector<std::string> warnings_;
};

}  // namespace lockstep::detail
