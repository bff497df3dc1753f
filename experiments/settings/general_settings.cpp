#include "lockstep/experiments/settings/general_settings.hpp"

#include <algorithm>

#include "lockstep/support/error.hpp"

namespace lockstep::experiments {
namespace {

using Spec = SettingSpec;

const Spec* find_general(std::string_view name) {
  const auto found = std::ranges::find(general_settings(), name, &Spec::name);
  return found == general_settings().end() ? nullptr : &*found;
}

}  // namespace

std::vector<SettingSpec> graph_settings() {
  return {
      Spec::text("graph", std::nullopt,
                 "a file, - for standard input, a run's directory, or a generator such as "
                 "grid:rows=9,cols=9"),
      Spec::text("format", "auto", "the file's format, if its name and content do not tell"),
      Spec::flag("directed", false, "take the edges as arcs"),
      Spec::flag("undirected", false, "ignore directions"),
      Spec::flag("unweighted", false, "ignore weights"),
      Spec::text("weight_key", "", "the attribute or column that holds the weights"),
  };
}

std::vector<SettingSpec> execution_settings() {
  return {
      Spec::whole("seed", 1, 0, 0x1p63, "fixes every random draw"),
      Spec::choice("model", "local", {"local", "congest"},
                   "congest stops at the first message longer than bandwidth"),
      Spec::whole("bandwidth", std::nullopt, 1, 1e18,
                  "bytes an edge carries in a CONGEST round; by default four IDs, and at least 8"),
      Spec::whole("max_rounds", std::nullopt, 0, 1e18,
                  "fail rather than run longer; by default ten million more than the vertices"),
      Spec::choice("partition", "block", {"block", "hash", "metis"},
                   "how vertices are shared between ranks"),
      Spec::whole("threads", 0, 0, 4096, "for each rank; 0 takes the cores that it has to itself"),
      Spec::whole("memory_limit", 0, 0, 1e12, "MiB for each rank; 0 is no limit"),
  };
}

std::vector<SettingSpec> column_settings() {
  return {
      Spec::text("source_key", "", "the column that holds the first ends, by name or number"),
      Spec::text("target_key", "", "the column that holds the other ends"),
      Spec::text("name_key", "", "the attribute that names the vertices, in place of their ids"),
      Spec::text("cost_key", "",
                 "the attribute or column that holds the edges' costs, if the weights do not"),
      Spec::choice("lengths_from", "none", {"none", "euclidean", "great-circle"},
                   "weigh each edge by the distance between its ends' coordinates"),
      Spec::whole("neighbours", 0, 0, 1e9, "join each of a set of points to so many; 0 is all"),
      Spec::choice("parallel_links", "auto", {"auto", "keep", "merge"},
                   "keep takes every row for a link of its own; merge leaves the lightest"),
      Spec::text("vertex_table", "", "a table of the vertices' attributes, beside a file of edges"),
      Spec::text("x_key", "", "the column or attribute that holds x, or the longitude"),
      Spec::text("y_key", "", "the one that holds y, or the latitude"),
      Spec::text("encoding", "", "the file's encoding, as iconv names it; by default UTF-8"),
      Spec::choice("header", "auto", {"auto", "true", "false"},
                   "whether a table's first row names its columns"),
      Spec::choice("decimal_mark", "auto", {"auto", "point", "comma"},
                   "what a table writes before the fraction of a number"),
      Spec::choice("spelling", "checked", {"checked", "exact", "loose"},
                   "names such as Bern and bern are refused, two vertices, or one"),
      Spec::choice("matrix_zero", "auto", {"auto", "no-edge", "length"},
                   "what a 0 off the diagonal of a matrix stands for"),
      Spec::flag("drop_incomplete", false,
                 "leave out edges without an end or a length, and vertices without a place"),
  };
}

std::vector<SettingSpec> knowledge_settings() {
  return {
      Spec::choice("ids", "random", {"random", "names", "reversed", "none"},
                   "the order in which vertices get the IDs 0 to n - 1"),
      Spec::choice("ports", "sorted", {"sorted", "random", "cyclic"},
                   "their order: by neighbour's ID, shuffled, or from the next name round"),
      Spec::real("id_exponent", std::nullopt, 1, 64,
                 "nodes also get 64-bit identifiers below n to this power"),
      Spec::flag("knows_max_degree", false, "tell nodes the largest degree"),
      Spec::text("inputs", "", "vertex attributes to tell each node, with commas between"),
      Spec::text("input_table", "",
                 "a CSV file of each vertex's inputs, or a run whose outputs they are"),
  };
}

std::vector<SettingSpec> fault_settings() {
  return {
      Spec::whole("crashes", 0, 0, 4e9, "how many vertices crash during the run"),
      Spec::choice("crash_by", "random", {"random", "degree"},
                   "which: any, or those of the highest degrees"),
      Spec::text(
          "crash_vertices", "",
          "or these, as NAME or NAME@ROUND with commas between; crash_file reads them from a file"),
      Spec::text("crash_round", "0",
                 "the last round in which they send, or LOW..HIGH for a random one each"),
      Spec::real("loss", 0, 0, 1, "the chance that a message is lost"),
  };
}

const std::vector<SettingSpec>& general_settings() {
  static const std::vector<Spec> all = [] {
    std::vector<Spec> specs = graph_settings();
    specs.push_back(Spec::text("algorithm", "auto", "what to run"));
    for (const auto& list :
         {execution_settings(), column_settings(), knowledge_settings(), fault_settings()}) {
      specs.insert(specs.end(), list.begin(), list.end());
    }
    return specs;
  }();
  return all;
}

std::vector<SettingSpec> loading_settings(const std::vector<std::string_view>& of_execution) {
  std::vector<SettingSpec> specs = graph_settings();
  std::ranges::copy(column_settings(), std::back_inserter(specs));
  specs.push_back(*find_general("partition"));
  for (const std::string_view name : of_execution) specs.push_back(*find_general(name));
  return specs;
}

GraphSource graph_source(const Settings& settings) {
  if (!settings.has("graph"))
    throw InputError("no graph is given; use --graph FILE or a generator");
  const bool directed = settings.flag("directed");
  const bool undirected = settings.flag("undirected");
  if (directed && undirected) throw InputError("directed and undirected cannot both be set");
  const std::string& lengths = settings.text("lengths_from");
  if (lengths != "none" && (settings.flag("unweighted") || !settings.text("weight_key").empty())) {
    throw InputError("lengths_from makes the weights, so leave out unweighted and weight_key");
  }
  GraphSource source{settings.text("graph"),
                     settings.text("format"),
                     directed     ? Direction::directed
                     : undirected ? Direction::undirected
                                  : Direction::as_given,
                     settings.flag("unweighted"),
                     settings.text("weight_key"),
                     settings.text("source_key"),
                     settings.text("target_key"),
                     settings.text("name_key")};
  if (lengths != "none") {
    source.lengths_from =
        lengths == "euclidean" ? LengthsFrom::euclidean : LengthsFrom::great_circle;
  }
  source.neighbours = settings.count("neighbours");
  source.cost_key = settings.text("cost_key");
  const std::string& parallel = settings.text("parallel_links");
  source.parallel_links = parallel == "auto"   ? ParallelLinks::detect
                          : parallel == "keep" ? ParallelLinks::keep
                                               : ParallelLinks::merge;
  if (settings.old_rules().limits_neighbours_of_many_points) source.neighbours_if_many = 24;
  source.encoding = settings.text("encoding");
  source.vertex_table = settings.text("vertex_table");
  source.x_key = settings.text("x_key");
  source.y_key = settings.text("y_key");
  if (settings.text("header") != "auto")
    source.header = settings.text("header") == "true" ? Header::present : Header::absent;
  if (settings.text("decimal_mark") != "auto")
    source.decimal_mark = settings.text("decimal_mark") == "point" ? '.' : ',';
  if (settings.text("spelling") != "checked")
    source.spelling = settings.text("spelling") == "exact" ? Spelling::exact : Spelling::loose;
  if (settings.text("matrix_zero") != "auto")
    source.matrix_zero =
        settings.text("matrix_zero") == "length" ? MatrixZero::length : MatrixZero::no_edge;
  source.drop_incomplete = settings.flag("drop_incomplete");
  return source;
}

PartitionMethod partition_method(const Settings& settings) {
  const std::string& name = settings.text("partition");
  if (name == "metis") return PartitionMethod::metis;
  return name == "hash" ? PartitionMethod::hash : PartitionMethod::block;
}

bool detail::is_general(std::string_view name) { return find_general(name) != nullptr; }

}  // namespace lockstep::experiments
