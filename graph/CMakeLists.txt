lockstep_add_library(graph)
target_link_libraries(lockstep_graph
  PUBLIC lockstep::support
  PRIVATE EXPAT::EXPAT ZLIB::ZLIB nlohmann_json::nlohmann_json)
if(LOCKSTEP_HAS_ARCHIVE)
  target_compile_definitions(lockstep_graph PRIVATE LOCKSTEP_HAS_ARCHIVE)
  # By its file and not its imported target, so that an installed package need not find it again.
  target_include_directories(lockstep_graph SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS})
  target_link_libraries(lockstep_graph PRIVATE ${LibArchive_LIBRARIES})
endif()
