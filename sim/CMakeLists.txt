lockstep_add_library(sim)
target_link_libraries(lockstep_sim
  PUBLIC Threads::Threads fmt::fmt Boost::headers
  PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX EXPAT::EXPAT ZLIB::ZLIB TBB::tbb
          nlohmann_json::nlohmann_json ${LOCKSTEP_XXHASH_LIBRARY})
target_include_directories(lockstep_sim SYSTEM PRIVATE
  ${LOCKSTEP_RANDOM123_INCLUDE_DIR} ${LOCKSTEP_XXHASH_INCLUDE_DIR})
if(LOCKSTEP_HAS_METIS)
  target_compile_definitions(lockstep_sim PRIVATE LOCKSTEP_HAS_METIS)
  target_include_directories(lockstep_sim SYSTEM PRIVATE ${LOCKSTEP_METIS_INCLUDE_DIR})
  target_link_libraries(lockstep_sim PRIVATE ${LOCKSTEP_METIS_LIBRARY})
endif()
if(LOCKSTEP_HAS_ARCHIVE)
  target_compile_definitions(lockstep_sim PRIVATE LOCKSTEP_HAS_ARCHIVE)
  # By its file and not its imported target, so that an installed package need not find it again.
  target_include_directories(lockstep_sim SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS})
  target_link_libraries(lockstep_sim PRIVATE ${LibArchive_LIBRARIES})
endif()
