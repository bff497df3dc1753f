#include <iostream>
#include <lockstep/experiment.hpp>

namespace experiments = lockstep::experiments;

int main() try {
  const lockstep::Registry registry = lockstep::builtin_algorithms();
  const experiments::Context context{registry};
  const experiments::Config settings = {
      {"graph", "cycle:n=1000"}, {"algorithm", "luby-mis"}, {"ids", "random"}};

  const experiments::RunRecord record = experiments::run(context, {settings});
  std::cout << record.summary["rounds"] << " rounds, valid: " << record.summary["valid"] << '\n';
  return experiments::replay(context, {record.directory}).difference ? 1 : 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
