lockstep_add_library(algorithms)
target_link_libraries(lockstep_algorithms PUBLIC lockstep::sim lockstep::lp)
