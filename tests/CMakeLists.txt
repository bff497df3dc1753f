find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
if(NOT LOCKSTEP_HAS_ALL_PARTS AND DEFINED ENV{CI})
  message(FATAL_ERROR "CI must test the optional parts too, and this build lacks some.")
elseif(NOT LOCKSTEP_HAS_ALL_PARTS)
  message(WARNING "The tests of the optional parts that this build lacks will fail.")
endif()

function(lockstep_configure_tests target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE LOCKSTEP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The work under test is in the libraries; optimising the tests only slows the build.
  target_compile_options(${target} PRIVATE -O0)
  target_link_libraries(${target} PRIVATE ${ARGN})
  lockstep_set_warnings(${target})
endfunction()

# One program for each folder of the source tree.
function(lockstep_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  lockstep_configure_tests(${folder}_tests ${ARGN} GTest::gmock GTest::gtest_main rapidcheck)
  lockstep_compile_by_folder(${folder}_tests)
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 300 ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

include(GoogleTest)
lockstep_add_tests(graph lockstep::sim)
lockstep_add_tests(sim lockstep::sim)
lockstep_add_tests(lp lockstep::lp)
lockstep_add_tests(experiments lockstep::algorithms)
lockstep_add_tests(algorithms lockstep::algorithms)

# The C++ blocks of these pages, for algorithms/toolkit/snippets_test.cpp.
set(snippets "")
foreach(page node-programs toolkit)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../docs/${page}.md)
  file(READ ../docs/${page}.md text)
  while(text MATCHES "```cpp\n([^`]*)```(.*)")
    string(APPEND snippets "${CMAKE_MATCH_1}")
    set(text "${CMAKE_MATCH_2}")
  endwhile()
endforeach()
file(CONFIGURE OUTPUT ${LOCKSTEP_INCLUDE_DIR}/snippets.inc CONTENT "@snippets@" @ONLY)

# These suit many ranks on one small machine, and no cluster: they are for the tests alone.
set(local_mpirun ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe --bind-to none
    --mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none
    --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0)

add_executable(ranks_tests ranks/ranks_test.cpp)
lockstep_configure_tests(ranks_tests lockstep::algorithms GTest::gmock)
foreach(ranks 2 3 5)
  add_test(NAME ranks.${ranks} COMMAND ${local_mpirun} -n ${ranks} $<TARGET_FILE:ranks_tests>)
  set_tests_properties(ranks.${ranks} PROPERTIES TIMEOUT 300)
endforeach()

add_executable(faulty_programs fixtures/faulty_programs.cpp)
lockstep_configure_tests(faulty_programs lockstep::cli)

add_executable(mistaken_programs fixtures/mistaken_programs.cpp)
lockstep_configure_tests(mistaken_programs lockstep::cli)

add_executable(sessions fixtures/sessions.cpp)
lockstep_configure_tests(sessions lockstep::sim MPI::MPI_CXX)

lockstep_add_tests(cli lockstep::cli nlohmann_json::nlohmann_json)
add_dependencies(cli_tests lockstep faulty_programs mistaken_programs sessions)
list(JOIN local_mpirun " " local_mpirun_line)
target_compile_definitions(cli_tests PRIVATE
  LOCKSTEP_BINARY="$<TARGET_FILE:lockstep>"
  LOCKSTEP_FAULTY_BINARY="$<TARGET_FILE:faulty_programs>"
  LOCKSTEP_MISTAKEN_BINARY="$<TARGET_FILE:mistaken_programs>"
  LOCKSTEP_SESSIONS_BINARY="$<TARGET_FILE:sessions>"
  LOCKSTEP_MPIRUN="${local_mpirun_line}")

# The tests that are shell scripts.
function(lockstep_add_script_test name script)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77)
endfunction()

add_executable(other_build fixtures/other_build.cpp ../cli/entry_point.cpp)
lockstep_configure_tests(other_build lockstep::cli)
set(both_builds $<TARGET_FILE:lockstep> $<TARGET_FILE:other_build>)

lockstep_add_script_test(hosts.three hosts/hosts_test ${both_builds} ${MPIEXEC_EXECUTABLE})
lockstep_add_script_test(slurm.one_node slurm/slurm_test $<TARGET_FILE:lockstep>)
lockstep_add_script_test(package.identity package/identity_test ${both_builds} ${local_mpirun_line})
lockstep_add_script_test(package.listings package/listings_test)
lockstep_add_script_test(package.layers package/layers_test)
lockstep_add_script_test(package.refusals package/refusals_test ${CMAKE_CXX_COMPILER} ${LOCKSTEP_INCLUDE_DIR})
lockstep_add_script_test(package.transcripts package/transcripts_test $<TARGET_FILE:lockstep>
                         ${local_mpirun_line})
# The flags are passed on for the sanitizers, whose libraries must be linked.
set(same_compiler -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")
lockstep_add_script_test(package.configure package/configure_test ${same_compiler})
if(LOCKSTEP_INSTALL)
  lockstep_add_script_test(package.tutorial package/tutorial_test ${PROJECT_BINARY_DIR}
                           ${local_mpirun_line} ${same_compiler})
endif()

# One test for each file of pytest's. The reports' are among them, as Selenium drives the browser.
if(LOCKSTEP_BUILD_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_executable(ask_spanner fixtures/ask_spanner.cpp)
  lockstep_configure_tests(ask_spanner lockstep::algorithms)
  file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
  foreach(file IN LISTS python_tests)
    cmake_path(GET file STEM name)
    add_test(NAME python.${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(python.${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;LOCKSTEP_BINARY=$<TARGET_FILE:lockstep>;LOCKSTEP_ASK_BINARY=$<TARGET_FILE:ask_spanner>;LOCKSTEP_MPIRUN=${local_mpirun_line}")
  endforeach()
endif()

# Not built with the rest: it gives scripts/lint the compile commands of what other projects build.
file(GLOB built_elsewhere CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cpp fuzz/*.cpp)
add_library(lint_only OBJECT EXCLUDE_FROM_ALL ${built_elsewhere})
lockstep_configure_tests(lint_only lockstep::cli)
