lockstep_add_library(sim)
target_link_libraries(lockstep_sim
  PUBLIC Threads::Threads fmt::fmt Boost::headers
  PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX EXPAT::EXPAT ZLIB::ZLIB
          PkgConfig::lockstep_xxhash ${LOCKSTEP_METIS_LIBRARY})
