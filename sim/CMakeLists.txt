lockstep_add_library(sim)
target_link_libraries(lockstep_sim
  PUBLIC lockstep::graph
  PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX)
if(LOCKSTEP_HAS_METIS)
  target_compile_definitions(lockstep_sim PRIVATE LOCKSTEP_HAS_METIS)
  target_include_directories(lockstep_sim SYSTEM PRIVATE ${LOCKSTEP_METIS_INCLUDE_DIR})
  target_link_libraries(lockstep_sim PRIVATE ${LOCKSTEP_METIS_LIBRARY})
endif()
