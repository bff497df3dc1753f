lockstep_add_library(support)
target_link_libraries(lockstep_support
  PUBLIC Threads::Threads fmt::fmt Boost::headers
  PRIVATE TBB::tbb ${LOCKSTEP_XXHASH_LIBRARY})
target_include_directories(lockstep_support SYSTEM PRIVATE
  ${LOCKSTEP_RANDOM123_INCLUDE_DIR} ${LOCKSTEP_XXHASH_INCLUDE_DIR})
