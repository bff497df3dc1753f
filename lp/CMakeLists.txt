lockstep_add_library(lp)
target_link_libraries(lockstep_lp PRIVATE Threads::Threads fmt::fmt hwy::hwy PkgConfig::lockstep_coin)
