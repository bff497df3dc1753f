lockstep_add_library(lp)
target_link_libraries(lockstep_lp PRIVATE Threads::Threads hwy::hwy PkgConfig::lockstep_coin)
