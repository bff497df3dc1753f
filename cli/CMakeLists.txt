lockstep_add_library(cli entry_point.cpp)
target_link_libraries(lockstep_cli PUBLIC lockstep::algorithms)
target_include_directories(lockstep_cli SYSTEM PRIVATE ${LOCKSTEP_CLI11_INCLUDE_DIR})
target_compile_options(lockstep_cli PRIVATE ${LOCKSTEP_LIGHT_OPTIMISATION})

# The hash of the sources has a file to itself, so that a change recompiles nothing else for it.
list(TRANSFORM LOCKSTEP_LIBRARIES REPLACE .+ ${PROJECT_SOURCE_DIR}/\\0/*.?pp OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE source_paths)
set(script ${PROJECT_SOURCE_DIR}/cmake/write_identity.cmake)
set(identity ${CMAKE_CURRENT_BINARY_DIR}/build_identity.cpp)
add_custom_command(OUTPUT ${identity} DEPENDS ${script} ${source_paths} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DROOT=${PROJECT_SOURCE_DIR}
          "-DSOURCES=${sources}" -DOUTPUT=${identity} -P ${script})
target_sources(lockstep_cli PRIVATE ${identity})
# Lets the file be written without building the libraries first.
add_custom_target(lockstep_identity DEPENDS ${identity})
add_dependencies(lockstep_cli lockstep_identity)

add_executable(lockstep entry_point.cpp)
target_link_libraries(lockstep PRIVATE lockstep::cli)
set_target_properties(lockstep PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
lockstep_set_warnings(lockstep)
