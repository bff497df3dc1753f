#include "lockstep/algorithms/builtin.hpp"
#include "lockstep/cli/main.hpp"

int main(int argc, char** argv) {
  return lockstep::run_command_line(argc, argv, lockstep::builtin_algorithms());
}
