// Graphs made from a specification such as "gnm:n=1000,m=8000,seed=7".
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/graph/edge_sink.hpp"
#include "lockstep/graph/io/attributes.hpp"
#include "lockstep/graph/io/source.hpp"

namespace lockstep {

/// Whether `spec` is meant as a generator, even a misspelt one, and not as a file.
bool is_generator(std::string_view spec);

class Generator {
 public:
  /// Throws InputError on an unknown family or parameter, or an impossible value.
  explicit Generator(const GraphSource& source);

  GraphShape shape() const;
  /// Throws InputError if that many ranks, so many of them on this host, cannot hold the edges and
  /// so many bytes for each vertex.
  void require_room(unsigned ranks = 1, unsigned ranks_on_host = 1,
                    double bytes_per_vertex = 0) const;

  /// The places x and y of all vertices, for rgg, delaunay, grid and torus. Other families have
  /// none.
  Attributes attributes() const;

  /// Passes on share `part` of `parts`. The shares together are the same edges whatever `parts` is.
  void generate(unsigned part, unsigned parts, const EdgeSink& sink) const;

 private:
  struct Plan;
  std::shared_ptr<const Plan> plan_;
};

struct GeneratorHelp {
  std::string name;
  std::string example;
  std::string description;
};

/// One entry for each family. All take seed=S, weights=LOW..HIGH and directed=true as well.
std::vector<GeneratorHelp> generator_help();

}  // namespace lockstep
