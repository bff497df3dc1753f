// Reads files that a test spells out, and compares the graph as text.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lockstep/graph/load/load_graph.hpp"
#include "lockstep/support/error.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

inline const GraphSource directed{.direction = Direction::directed};
inline const GraphSource undirected{.direction = Direction::undirected};
inline const GraphSource unweighted{.unweighted = true};
inline GraphSource keyed(std::string key) { return {.weight_key = std::move(key)}; }
inline GraphSource with_ends(std::string source, std::string target) {
  return {.source_key = std::move(source), .target_key = std::move(target)};
}

inline std::string repeat(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

/// Such as "3: a-b=2 b-c=1": the number of vertices, then the edges, with '>' for arcs.
inline std::string describe(const NamedGraph& named) {
  const Graph& graph = named.graph;
  std::string text = fmt::format("{}:", graph.vertex_count());
  for (const auto& [source, target, weight] : graph.edges()) {
    text += fmt::format(" {}{}{}", named.names.name(source), graph.directed() ? '>' : '-',
                        named.names.name(target));
    if (graph.weighted()) text += fmt::format("={}", weight);
  }
  return text;
}

class Read : public ::testing::Test {
 protected:
  NamedGraph load(std::string_view file, std::string_view content, GraphSource source = {}) const {
    source.spec = folder.write(file, content);
    return load_named_graph(source);
  }

  /// The file gives `graph`, and no warning.
  void reads(std::string_view file, std::string_view content, std::string_view graph,
             const GraphSource& source = {}) const {
    SCOPED_TRACE(content.substr(0, 200));
    const NamedGraph named = load(file, content, source);
    EXPECT_EQ(describe(named), graph);
    EXPECT_THAT(named.warnings, ::testing::IsEmpty());
  }

  void warns(std::string_view file, std::string_view content, std::string_view graph,
             const std::string& pattern, const GraphSource& source = {}) const {
    SCOPED_TRACE(content.substr(0, 200));
    const NamedGraph named = load(file, content, source);
    EXPECT_EQ(describe(named), graph);
    EXPECT_THAT(named.warnings, ::testing::Contains(ContainsRegex(pattern)));
  }

  void refuses(std::string_view file, std::string_view content, const std::string& pattern,
               const GraphSource& source = {}) const {
    SCOPED_TRACE(content.substr(0, 200));
    EXPECT_THAT([&] { load(file, content, source); },
                ThrowsMessage<InputError>(ContainsRegex(std::string(file) + pattern)));
  }

  TempDir folder;
};

}  // namespace lockstep::testing
