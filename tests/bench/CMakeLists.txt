# Each benchmark has a folder, with a CMakeLists.txt that finds its peers.
file(GLOB benchmark_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS benchmark_lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
