find_package(Boost 1.74 REQUIRED COMPONENTS graph_parallel mpi serialization)
pkg_check_modules(simgrid REQUIRED IMPORTED_TARGET simgrid)

function(lockstep_add_engine_benchmark name)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE lockstep::experiments ${ARGN})
  lockstep_set_warnings(bench_${name})
endfunction()

lockstep_add_engine_benchmark(bare_loop)
lockstep_add_engine_benchmark(between_ranks)
lockstep_add_engine_benchmark(parallel_bgl Boost::graph_parallel Boost::mpi MPI::MPI_CXX)
lockstep_add_engine_benchmark(simgrid PkgConfig::simgrid)
