lockstep_add_library(algorithms)
target_link_libraries(lockstep_algorithms PUBLIC lockstep::experiments lockstep::sim lockstep::lp
                      PRIVATE ZLIB::ZLIB)
lockstep_embed(lockstep_algorithms lockstep::detail spanner_script spanners/problem/spanner.js
               spanners/problem/detours.js spanners/problem/audit.js)
