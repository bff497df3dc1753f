#include <algorithm>
#include <lockstep/algorithms/experiment/experiment.hpp>
#include <lockstep/cli/main.hpp>
#include <numeric>

using namespace lockstep;
using Colour = std::uint32_t;

// Each node wishes for a random free colour, and takes it if no neighbour wished for the same.
Protocol<Colour> choose_colour(Node& node, Colour spare) {
  std::vector<Colour> palette(node.degree() + 1 + spare);
  std::iota(palette.begin(), palette.end(), 0);
  for (std::uint64_t attempt = 0;; ++attempt) {
    const Colour wish = palette[node.random("wish", attempt).below(palette.size())];
    node.broadcast(wish);
    co_await next_round(node);

    bool contested = false;
    for (const Message message : node.inbox()) contested |= message.as<Colour>() == wish;
    if (!contested) {
      node.broadcast(wish);
      co_return wish;
    }
    co_await next_round(node);
    for (const Message message : node.inbox()) std::erase(palette, message.as<Colour>());
  }
}

// The observer's side. It runs on every rank, and gets the results of that rank's nodes.
void run_colouring(Experiment& experiment) {
  const Colour spare = experiment.settings().count("spare");
  const std::vector<Colour> colours =
      experiment.simulation().run_protocol([=](Node& node) { return choose_colour(node, spare); });
  const Colour highest = colours.empty() ? 0 : std::ranges::max(colours);
  experiment.report_vertices("colour", colours, std::identity());
  experiment.report("highest_colour", static_cast<double>(experiment.ranks().max(highest)));
}

int main(int argc, char** argv) {
  Registry registry = builtin_algorithms();
  registry.add({.name = "colouring",
                .summary = "a proper vertex colouring",
                .settings = {SettingSpec::whole("spare", 0, 0, 1000, "colours beyond degree + 1")},
                .run = run_colouring});
  return run_command_line(argc, argv, registry);
}
