# Headers are included as "lockstep/sim/...", in the source tree as in an installation.
set(LOCKSTEP_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${LOCKSTEP_INCLUDE_DIR}/lockstep)

function(lockstep_set_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                           -Wno-sign-conversion)
  # GCC 12 reports overlaps that cannot happen inside std::string (its bug 105329), and takes the
  # sources of a folder compiled together for headers. The last flag is for clang-tidy.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict
                         -Wno-subobject-linkage -Wno-unknown-warning-option>)
  if(LOCKSTEP_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Compiles the sources of each folder as one unit. Most of a file's time goes on the headers, so this
# makes building and clang-tidy several times faster; names in unnamed namespaces must then be
# unique within a unit. A file that includes itself for Highway stays alone.
function(lockstep_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LOCKSTEP_UNITY_BUILD}
                                             UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} includes_itself REGEX "foreach_target.h")
    if(NOT includes_itself)
      cmake_path(GET source PARENT_PATH folder)
      if(LOCKSTEP_ONE_UNIT_A_TARGET)
        set(folder "")
      endif()
      string(MAKE_C_IDENTIFIER "in_${folder}" group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# Makes lockstep::<name> from every source file below the current folder, less those in ARGN.
function(lockstep_add_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(ARGN)
    list(REMOVE_ITEM sources ${ARGN})
  endif()
  add_library(lockstep_${name} STATIC ${sources})
  add_library(lockstep::${name} ALIAS lockstep_${name})
  set_target_properties(lockstep_${name} PROPERTIES EXPORT_NAME ${name})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${LOCKSTEP_INCLUDE_DIR}/lockstep/${name} SYMBOLIC)
  target_include_directories(lockstep_${name} PUBLIC
    $<BUILD_INTERFACE:${LOCKSTEP_INCLUDE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(lockstep_${name} PUBLIC cxx_std_20)
  # A fused multiply-add rounds differently, which would make results depend on the processor.
  target_compile_options(lockstep_${name} PUBLIC -ffp-contract=off)
  # Fit for the Python module whether or not it is built, so that adding it compiles nothing again.
  set_target_properties(lockstep_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Otherwise nothing that a shared library exports could be inlined.
  target_compile_options(lockstep_${name} PRIVATE -fno-semantic-interposition)
  lockstep_set_warnings(lockstep_${name})
  lockstep_compile_by_folder(lockstep_${name})
endfunction()

# Compiles the files in ARGN, one after another, into `target` as the std::string_view `name`.
function(lockstep_embed target namespace name)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(content "")
  foreach(part IN LISTS ARGN)
    file(READ ${part} text)
    string(APPEND content "${text}\n")
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${source} @ONLY)
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()

# For code that is not hot, and whose header-only libraries compile far faster this way.
set(LOCKSTEP_LIGHT_OPTIMISATION $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O1>)
