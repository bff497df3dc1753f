# A project of its own, since it needs Clang and compiles the readers with sanitizers.
# docs/maintainers/fuzzing.md has the commands.
cmake_minimum_required(VERSION 3.22)
project(lockstep_fuzz LANGUAGES C CXX)
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  message(FATAL_ERROR "libFuzzer needs Clang: pass -DCMAKE_CXX_COMPILER=clang++")
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(LOCKSTEP_UNITY_BUILD ON)
set(LOCKSTEP_WARNINGS_AS_ERRORS ON)

find_package(fmt REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(LibArchive REQUIRED)
find_library(xxhash_library xxhash REQUIRED)

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/targets.cmake)
foreach(library support graph)
  file(CREATE_LINK ${root}/${library} ${LOCKSTEP_INCLUDE_DIR}/lockstep/${library} SYMBOLIC)
endforeach()
include_directories(${LOCKSTEP_INCLUDE_DIR} ${root})
set(LOCKSTEP_FUZZ_OPTIMISATION -O1 CACHE STRING "-O0 is enough to see that the targets link")
add_compile_options(${LOCKSTEP_FUZZ_OPTIMISATION}
                    -gline-tables-only -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all
                    -fsanitize=address,undefined,fuzzer-no-link)
add_link_options(-fsanitize=address,undefined,fuzzer)

# Whole folders, so that a new module cannot be forgotten here.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/support/*.cpp ${root}/graph/*.cpp)
add_library(fuzzed STATIC ${sources})
target_link_libraries(fuzzed PUBLIC fmt::fmt EXPAT::EXPAT ZLIB::ZLIB ${xxhash_library}
                      PRIVATE nlohmann_json::nlohmann_json LibArchive::LibArchive TBB::tbb)
target_compile_definitions(fuzzed PRIVATE LOCKSTEP_HAS_ARCHIVE)
lockstep_compile_by_folder(fuzzed)

# Each program takes its format from its own name.
add_library(reader OBJECT fuzz_reader.cpp)
target_link_libraries(reader PUBLIC fuzzed)
lockstep_set_warnings(reader)
foreach(format auto edgelist metis mtx dimacs gml graphml pajek dot gexf json stp graph6 sif adjlist
               matrix tsplib points geojson)
  add_executable(fuzz_${format})
  target_link_libraries(fuzz_${format} PRIVATE reader)
endforeach()
add_executable(fuzz_strings fuzz_strings.cpp)
target_link_libraries(fuzz_strings PRIVATE fuzzed)
lockstep_set_warnings(fuzz_strings)
