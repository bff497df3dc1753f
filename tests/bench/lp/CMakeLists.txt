add_executable(bench_lp bench_lp.cpp)
target_link_libraries(bench_lp PRIVATE lockstep::lp lockstep::sim fmt::fmt hwy::hwy
                                       PkgConfig::lockstep_coin)
lockstep_set_warnings(bench_lp)
