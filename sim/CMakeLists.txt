lockstep_add_library(sim)
target_link_libraries(lockstep_sim
  PUBLIC Threads::Threads fmt::fmt Boost::headers
  PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX EXPAT::EXPAT ZLIB::ZLIB
          PkgConfig::lockstep_xxhash ${LOCKSTEP_METIS_LIBRARY})
target_link_libraries(lockstep_sim PRIVATE nlohmann_json::nlohmann_json)

include(${PROJECT_SOURCE_DIR}/cmake/archive.cmake)
lockstep_link_archive(lockstep_sim)
